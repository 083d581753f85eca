#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

namespace formtally {

// Work that a request sets going and does not wait for. Safe across threads.
class Chore {
 public:
  struct State {
    bool running = false;
    double share = 0;
    std::string outcome;  // Of the last pass, in plain words.
    bool failed = false;  // It is tried again after a while.
  };

  // Takes the share that is done. Throws Unfinished when the server is stopping.
  using Report = std::function<void(double share)>;
  // Gives its outcome, or throws with the cause.
  using Pass = std::function<std::string(const Report&)>;

  explicit Chore(Pass pass);

  // Starts a pass, after the one under way if there is one.
  void request();
  State state() const;

 private:
  void work(const std::stop_token& stop);
  State attempt(const std::stop_token& stop);

  Pass pass_;
  mutable std::mutex mutex_;
  std::condition_variable_any wake_;
  bool requested_ = false;
  State state_;
  std::jthread thread_;  // Last, so that it ends before the rest goes.
};

}  // namespace formtally
