#include "batch/stage_times.h"

#include <ctime>
#include <utility>

namespace formtally {
namespace {

constexpr std::array<const char*, static_cast<size_t>(Stage::count)> kStageNames{
    "walk", "copy", "decode", "layouts", "sheet", "align", "identity", "marks", "fields", "store", "group"};

std::int64_t thread_nanoseconds() {
  timespec now{};
  ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * 1'000'000'000 + now.tv_nsec;
}

}  // namespace

void StageTimes::add(Stage stage, std::int64_t nanoseconds) {
  nanoseconds_.at(static_cast<size_t>(stage)) += nanoseconds;
}

std::map<std::string, double> StageTimes::seconds() const {
  std::map<std::string, double> by_name;
  for (size_t i = 0; i < kStageNames.size(); ++i) by_name[kStageNames.at(i)] = nanoseconds_.at(i) / 1e9;
  return by_name;
}

StageClock::StageClock(StageTimes* times, Stage stage)
    : times_(times), stage_(stage), since_(times != nullptr ? thread_nanoseconds() : 0) {}

void StageClock::enter(Stage next) {
  if (times_ == nullptr) return;
  const std::int64_t now = thread_nanoseconds();
  times_->add(std::exchange(stage_, next), now - std::exchange(since_, now));
}

}  // namespace formtally
