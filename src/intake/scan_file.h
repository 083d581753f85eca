#pragma once

#include <atomic>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "intake/limits.h"
#include "intake/page.h"

namespace formtally {

struct IntakeOptions {
  double seconds_a_page = kMaxPageSeconds;
  const std::atomic<bool>* stop = nullptr;  // Once this is set, a call that waits throws Unfinished.
};

// A file of scans in any supported format, known by its content and decoded in child processes.
// It stays open, so it may be renamed or deleted meanwhile. Cheap to copy, and safe across threads.
//
// What is wrong with the file is returned as a failure. What is wrong with the machine (an interrupt, no
// memory, a missing program) is thrown as Unfinished, and must not be recorded against the file.
class ScanFile {
 public:
  explicit ScanFile(const std::filesystem::path& path, const IntakeOptions& options = {});

  // Why no page can be read and what to do, without the file's name. Empty when there are pages.
  const std::string& failure() const;

  // A stack that is cut short ends with one failed page, which stands for all that was lost.
  int page_count() const;

  // Pages count from 1, and cost the same in any order.
  Page page(int number, Detail detail = Detail::reading) const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

// Every page of a short file that the user named, such as a blank. Throws UsageError if any fails.
std::vector<Page> read_all_pages(const std::filesystem::path& path, Detail detail);

}  // namespace formtally
