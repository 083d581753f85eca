#pragma once

#include <list>
#include <mutex>
#include <string>
#include <utility>

#include "intake/scan_file.h"
#include "study/pages.h"
#include "study/study.h"

namespace formtally {

// Decodes the study's stored originals, keeping the last few open. Safe across threads.
class Originals {
 public:
  explicit Originals(const Study& study) : study_(study) {}

  ScanFile open(const std::string& hash);
  Page page(const PageSource& source, Detail detail);

 private:
  const Study& study_;
  std::mutex mutex_;
  std::list<std::pair<std::string, ScanFile>> recent_;
};

// A file opened under the study's limits, whose decoding stops when the program is interrupted.
ScanFile open_scan(const Study& study, const std::filesystem::path& file);

}  // namespace formtally
