#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <map>
#include <string>

namespace formtally {

enum class Stage { walk, copy, decode, layouts, sheet, align, identity, marks, fields, store, group, count };

// The CPU time that this process spends in each stage, over all its threads.
class StageTimes {
 public:
  void add(Stage stage, std::int64_t nanoseconds);
  std::map<std::string, double> seconds() const;

 private:
  std::array<std::atomic<std::int64_t>, static_cast<size_t>(Stage::count)> nanoseconds_{};
};

// Charges its thread's CPU time to one stage after another. Without `times` it does nothing.
class StageClock {
 public:
  StageClock(StageTimes* times, Stage stage);
  StageClock(const StageClock&) = delete;
  StageClock& operator=(const StageClock&) = delete;
  ~StageClock() { enter(stage_); }

  void enter(Stage next);

 private:
  StageTimes* times_;
  Stage stage_;
  std::int64_t since_;
};

}  // namespace formtally
