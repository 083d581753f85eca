#include "review/throttle.h"

#include <algorithm>

namespace formtally {
namespace {

constexpr std::chrono::seconds kFirstWait(30);
constexpr int kMostDoublings = 5;  // 16 minutes: guessing is hopeless, yet nobody is locked out for long.
constexpr std::chrono::hours kForgetFailuresAfter(12);

}  // namespace

std::chrono::seconds Throttle::wait(const std::string& key, Moment now) const {
  const auto found = failures_.find(key);
  if (found == failures_.end() || found->second.count < free_tries_) return {};
  const int doublings = std::min(found->second.count - free_tries_, kMostDoublings);
  const Moment until = found->second.last + kFirstWait * (1 << doublings);
  return std::max(std::chrono::ceil<std::chrono::seconds>(until - now), std::chrono::seconds(0));
}

void Throttle::fail(const std::string& key, Moment now) {
  std::erase_if(failures_, [&](const auto& entry) { return now - entry.second.last > kForgetFailuresAfter; });
  Failures& failures = failures_[key];
  ++failures.count;
  failures.last = now;
}

}  // namespace formtally
