#pragma once

#include <string>

#include "batch/work.h"

namespace formtally {

// One line on standard error that is redrawn as work goes on. Where that is no terminal, it draws nothing.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  // Work that reports to this bar, and prints its messages above it.
  Work work();

  // Call it before printing anything else.
  void clear();

 private:
  void show(const Progress& progress);

  bool enabled_;
  bool drawn_ = false;
  std::string task_;
  double task_began_ = 0;
  double last_drawn_ = 0;
};

}  // namespace formtally
