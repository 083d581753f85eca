#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "batch/stage_times.h"

namespace formtally {

struct Progress {
  std::string_view task;  // Such as "Reading".
  double share = 0;       // Of the task, 0 to 1.
  int pages = 0;
};

// How to go about the work, and whom to tell. No result depends on it.
struct Work {
  int jobs = 0;                        // 0 for the study's setting.
  std::filesystem::path debug_folder;  // Gets a picture of each stage of each page.
  StageTimes* times = nullptr;
  // Never called from two threads at once.
  std::function<void(const Progress&)> progress = [](const Progress&) {};
  std::function<void(const std::string&)> message = [](const std::string&) {};
};

}  // namespace formtally
