#pragma once

#include <functional>
#include <mutex>
#include <optional>

#include "batch/pipeline.h"
#include "study/filing.h"

namespace formtally {

// Runs tasks whose conclusions file their results, and commits these about once a second.
class Clerk {
 public:
  using OnFiled = std::function<void(const FiledFile&)>;

  Clerk(
      Study& study, const Work& work, OnFiled on_filed = [](const FiledFile&) {});

  // What was concluded is committed even if the run ends in an exception.
  void run(const std::function<std::optional<Task>()>& next);

  // For conclusions only.
  Filing& filing() { return filing_; }
  void page_done(std::string_view task, double share);

  // Looks something up in the study, from any thread.
  template <typename Question>
  auto ask(const Question& question) {
    const std::lock_guard lock(mutex_);
    return question(study_);
  }

  int pages_done() const { return pages_done_; }

 private:
  void commit();

  Study& study_;
  const Work& work_;
  OnFiled on_filed_;
  Filing filing_;
  std::mutex mutex_;
  double last_commit_;
  int pages_done_ = 0;
  bool sound_ = true;  // No commit has failed.
};

}  // namespace formtally
