#pragma once

#include <string>
#include <vector>

#include "batch/scan.h"
#include "study/runs.h"

namespace formtally {

// Throws UsageError if a path, the pattern, the settings or the roster will not do. Otherwise the study
// exists.
Study open_for_scanning(const ScanRequest& request, const Work& work);

// Waits while another scan has the study.
ScanLock wait_for_turn(const Study& study, const Work& work);

// One round of what `scan` and `watch` both do. Its maker holds the ScanLock.
class Pass {
 public:
  Pass(Study& study, const ScanRequest& request, PageReader& reader);

  // The files that the study does not have as they are now.
  std::vector<FoundFile> find_files();

  // Gives back the files that turned out to be changing still.
  std::vector<FoundFile> read(const std::vector<FoundFile>& files);

  // Brings the layouts, readings and forms up to date and ends the run.
  ScanReport finish();

 private:
  void file_obstacles();

  Study& study_;
  const ScanRequest& request_;
  PageReader& reader_;
  Fed fed_;
  ScanReport report_;
};

}  // namespace formtally
