#pragma once

#include <functional>
#include <optional>

#include "batch/work.h"
#include "study/study.h"

namespace formtally {

// What is left to do with a task's result.
using Conclusion = std::function<void()>;
using Task = std::function<Conclusion()>;

// A task with nothing to do but to conclude in its turn.
inline Task just(Conclusion conclusion) {
  return [conclusion = std::move(conclusion)] { return conclusion; };
}

// Runs tasks on `jobs` threads until `next` has none. Their conclusions run one at a time in the order that
// the tasks were given, so the outcome does not depend on `jobs`. `next` is also called one at a time, but
// may run beside a conclusion. The first exception ends the run and is thrown on.
void run_in_order(int jobs, const std::function<std::optional<Task>()>& next);

// From the command line, else the study's settings, else the cores that we may use.
int job_count(const Study& study, const Work& work);

}  // namespace formtally
