#include "review/chore.h"

#include <utility>

#include "base/error.h"

namespace formtally {

Chore::Chore(Pass pass)
    : pass_(std::move(pass)), thread_([this](const std::stop_token& stop) { work(stop); }) {}

void Chore::request() {
  const std::scoped_lock lock(mutex_);
  requested_ = state_.running = true;
  wake_.notify_one();
}

Chore::State Chore::state() const {
  const std::scoped_lock lock(mutex_);
  return state_;
}

void Chore::work(const std::stop_token& stop) {
  constexpr std::chrono::minutes kRetryAfter(2);
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait_for(lock, stop, kRetryAfter, [this] { return requested_; });
    if (stop.stop_requested()) return;
    if (!std::exchange(requested_, false) && !state_.failed) continue;
    lock.unlock();
    State ended = attempt(stop);
    lock.lock();
    state_ = std::move(ended);
    state_.running = requested_;
  }
}

Chore::State Chore::attempt(const std::stop_token& stop) {
  const Report report = [&](double share) {
    if (stop.stop_requested()) throw Unfinished("The server is stopping.");
    const std::scoped_lock lock(mutex_);
    state_.share = share;
  };
  try {
    return {.outcome = pass_(report)};
  } catch (const std::exception& error) {
    return {.outcome = error.what(), .failed = true};
  }
}

}  // namespace formtally
