#include "batch/pipeline.h"

#include <malloc.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <mutex>
#include <opencv2/core/utility.hpp>
#include <utility>
#include <vector>

#include "batch/interrupt.h"

namespace formtally {
namespace {

// How far the other threads may run ahead of one slow page. What waits holds readings, not pixels.
constexpr size_t kTasksAheadPerJob = 32;

struct WorkSlot {
  Task task;
  Conclusion conclusion;
};

void tune_for_pages() {
  // A page a core is quicker than all cores on each step of one page.
  cv::setNumThreads(0);
  // Page-sized blocks are reused, not handed back and faulted in again for each page.
  ::mallopt(M_MMAP_THRESHOLD, 32 << 20);
  ::mallopt(M_TRIM_THRESHOLD, 128 << 20);
}

}  // namespace

void run_in_order(int jobs, const std::function<std::optional<Task>()>& next) {
  static std::once_flag once;
  std::call_once(once, tune_for_pages);

  const tbb::global_control threads(tbb::global_control::max_allowed_parallelism,
                                    std::max(jobs, tbb::info::default_concurrency()));
  // The work waits here, since oneTBB does not free what it holds when a step throws. Slots are concluded in
  // order and no more are in flight than there are, so the next is always free.
  std::vector<WorkSlot> slots(jobs * kTasksAheadPerJob);
  size_t given = 0;
  const auto give = [&](tbb::flow_control& flow) -> WorkSlot* {
    stop_if_interrupted();
    std::optional<Task> task = next();
    if (!task) {
      flow.stop();
      return nullptr;
    }
    WorkSlot& slot = slots[given++ % slots.size()];
    slot.task = std::move(*task);
    return &slot;
  };
  const auto perform = [](WorkSlot* slot) {
    slot->conclusion = std::exchange(slot->task, {})();
    return slot;
  };
  const auto conclude = [](WorkSlot* slot) { std::exchange(slot->conclusion, {})(); };
  tbb::task_arena(jobs).execute([&] {
    tbb::parallel_pipeline(
        slots.size(), tbb::make_filter<void, WorkSlot*>(tbb::filter_mode::serial_in_order, give) &
                          tbb::make_filter<WorkSlot*, WorkSlot*>(tbb::filter_mode::parallel, perform) &
                          tbb::make_filter<WorkSlot*, void>(tbb::filter_mode::serial_in_order, conclude));
  });
}

int job_count(const Study& study, const Work& work) {
  const int asked = work.jobs > 0 ? work.jobs : study.settings().scan.jobs;
  return asked > 0 ? asked : tbb::info::default_concurrency();
}

}  // namespace formtally
