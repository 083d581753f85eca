#pragma once

#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <string>
#include <thread>

namespace formtally {

// Reads pages again in the background after a layout changes, which in a large study takes minutes.
class Rereader {
 public:
  struct State {
    bool running = false;
    double share = 0;
    std::string outcome;  // Of the last pass, in plain words.
    bool failed = false;
  };

  explicit Rereader(std::filesystem::path study_folder);

  // Starts a pass, after the one under way if there is one.
  void request();
  State state() const;

 private:
  void work(const std::stop_token& stop);
  State pass(const std::stop_token& stop);

  std::filesystem::path folder_;
  mutable std::mutex mutex_;
  std::condition_variable_any wake_;
  bool requested_ = false;
  State state_;
  std::jthread thread_;  // Last, so that it ends before the rest goes.
};

}  // namespace formtally
