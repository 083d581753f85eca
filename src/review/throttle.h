#pragma once

#include <chrono>
#include <map>
#include <string>

namespace formtally {

// Wall time, so that a laptop's sleep counts towards a sign-in's age.
using Moment = std::chrono::system_clock::time_point;

// Makes whoever keeps failing wait, twice as long each time. Not safe across threads.
class Throttle {
 public:
  explicit Throttle(int free_tries) : free_tries_(free_tries) {}

  // Zero when `key` may try now.
  std::chrono::seconds wait(const std::string& key, Moment now) const;
  void fail(const std::string& key, Moment now);
  void forgive(const std::string& key) { failures_.erase(key); }

 private:
  struct Failures {
    int count = 0;
    Moment last;
  };

  int free_tries_;
  std::map<std::string, Failures> failures_;
};

}  // namespace formtally
