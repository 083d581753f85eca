#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/files.h"
#include "study/study.h"

namespace formtally {

// The right to scan into a study. The system takes it back when the process ends, however it ends.
class ScanLock {
 public:
  // Nothing while another scan holds it. Clears away what a killed scan left half written.
  static std::optional<ScanLock> try_take(const Study& study);

 private:
  explicit ScanLock(Descriptor file) : file_(std::move(file)) {}
  Descriptor file_;
};

// A scan that changed the study. One starts with the first page filed; a killed one is carried on by the
// next.
struct Run {
  int number = 0;
  std::string started;
  std::string finished;  // Empty until then.
};

// Ends the open run and returns it; nothing if nothing was filed since the last one.
std::optional<Run> finish_run(Study& study);

std::vector<Run> list_runs(Study& study);

}  // namespace formtally
