#include "batch/clerk.h"

#include "batch/settle.h"

namespace formtally {
namespace {

// The most work that a kill can cost, against one wait for the disk each time.
constexpr double kCommitSeconds = 1;

}  // namespace

Clerk::Clerk(Study& study, const Work& work, OnFiled on_filed)
    : study_(study),
      work_(work),
      on_filed_(std::move(on_filed)),
      filing_(study),
      last_commit_(steady_seconds()) {}

void Clerk::run(const std::function<std::optional<Task>()>& next) {
  const auto with_commits = [&]() -> std::optional<Task> {
    std::optional<Task> task = next();
    if (!task) return std::nullopt;
    return [this, task = std::move(*task)]() -> Conclusion {
      return [this, conclusion = task()] {
        conclusion();
        if (steady_seconds() - last_commit_ >= kCommitSeconds) commit();
      };
    };
  };
  try {
    run_in_order(job_count(study_, work_), with_commits);
  } catch (...) {
    if (sound_) commit();
    throw;
  }
  commit();
}

void Clerk::page_done(std::string_view task, double share) { work_.progress({task, share, ++pages_done_}); }

void Clerk::commit() {
  const StageClock clock(work_.times, Stage::store);
  const std::lock_guard lock(mutex_);
  sound_ = false;
  for (const FiledFile& file : filing_.commit()) on_filed_(file);
  sound_ = true;
  last_commit_ = steady_seconds();
}

}  // namespace formtally
