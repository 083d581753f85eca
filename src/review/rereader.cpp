#include "review/rereader.h"

#include <fmt/core.h>

#include "base/error.h"
#include "batch/reread.h"

namespace formtally {

Rereader::Rereader(std::filesystem::path study_folder)
    : folder_(std::move(study_folder)), thread_([this](const std::stop_token& stop) { work(stop); }) {}

void Rereader::request() {
  const std::scoped_lock lock(mutex_);
  requested_ = true;
  state_ = {.running = true};
  wake_.notify_one();
}

Rereader::State Rereader::state() const {
  const std::scoped_lock lock(mutex_);
  return state_;
}

void Rereader::work(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (wake_.wait(lock, stop, [this] { return requested_; })) {
    requested_ = false;
    lock.unlock();
    State ended = pass(stop);
    lock.lock();
    if (!requested_) state_ = std::move(ended);
  }
}

Rereader::State Rereader::pass(const std::stop_token& stop) {
  Work work;
  work.progress = [&](const Progress& progress) {
    if (stop.stop_requested()) throw Unfinished("the server is stopping");
    const std::scoped_lock lock(mutex_);
    state_.share = progress.share;
  };
  try {
    Study study = Study::open(folder_);
    const Reread done = reread(study, work);
    std::string outcome = fmt::format("{} {} read again.", done.pages, done.pages == 1 ? "page" : "pages");
    if (!done.problems.empty()) outcome += " " + done.problems.front() + " Run \"formtally verify\".";
    return {.outcome = outcome, .failed = !done.problems.empty()};
  } catch (const std::exception& error) {
    return {.outcome = fmt::format("Reading again stopped: {} The next scan finishes it.", error.what()),
            .failed = true};
  }
}

}  // namespace formtally
