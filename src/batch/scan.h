#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "batch/alert_command.h"
#include "batch/feed.h"
#include "batch/reread.h"
#include "batch/self_teach.h"
#include "study/overview.h"

namespace formtally {

struct ScanRequest {
  std::filesystem::path study;
  std::vector<std::filesystem::path> paths;
  std::string name_pattern;
  bool reread = false;  // Every stored original too.
  bool learn = true;    // Printings, from the pages that fit none.
};

struct ScanReport {
  FileCounts files;
  int clutter = 0;
  std::vector<std::string> left;  // Files that were still being written.
  std::vector<SetAside> unreadable;
  Reread reread;
  std::vector<Lesson> lessons;
  int run = 0;       // 0 if the study did not change.
  Overview changes;  // Of this run, with those of an interrupted one that it carried on.
  Overview whole;
  std::vector<Alert> alerts;  // All that are open.
  Deliveries deliveries;

  bool found_damage() const { return !unreadable.empty() || !reread.problems.empty(); }
};

// Reads all that is new at the paths into the study, which it creates if need be. It waits its turn behind
// another scan, and a bounded time for files that are still being written.
ScanReport scan(const ScanRequest& request, const Work& work);

}  // namespace formtally
