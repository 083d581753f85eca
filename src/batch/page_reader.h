#pragma once

#include <optional>
#include <set>
#include <string>

#include "batch/known_pages.h"
#include "batch/work.h"
#include "identity/id_rules.h"
#include "intake/scan_file.h"
#include "study/filing.h"

namespace formtally {

// One page to be read.
struct PageTicket {
  ScanFile file;
  int number = 0;
  std::string original;  // The file's hash.
  std::string name;      // The file's name.
};

// Takes a page from its file to its reading.
class PageReader {
 public:
  explicit PageReader(Work work) : work_(std::move(work)) {}

  // Catches up with the study's layouts and settings. Call it before reading.
  void refresh(Study& study);

  // Safe across threads. What is wrong with the page comes back as an unreadable one.
  ReadPage read(const PageTicket& ticket) const;

  ReadPage unreadable(int number, std::string cause) const;

  const Work& work() const { return work_; }

 private:
  PageReading read_pixels(const PageTicket& ticket, const cv::Mat& grey, StageClock& clock) const;

  Work work_;
  KnownPages known_;
  std::optional<IdRules> ids_;
  std::set<std::string> crashed_;
};

// From now on, a page that crashes the reader is set aside by later runs. `forgive` tries such pages again.
void note_reader_crashes(const Study& study, bool forgive);

}  // namespace formtally
