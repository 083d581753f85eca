#pragma once

#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <numbers>
#include <vector>

namespace formtally::specimen {

// SplitMix64. The standard distributions differ between libraries, and a seed must mean one thing.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) { state_ = next(); }

  uint64_t next() {
    uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  double between(double low, double high) { return low + (high - low) * std::ldexp(next() >> 11, -53); }
  double within(double limit) { return between(-limit, limit); }
  int below(size_t count) { return static_cast<int>(next() % count); }
  bool chance(double probability) { return between(0, 1) < probability; }
  double sign() { return chance(0.5) ? 1 : -1; }

  double normal(double deviation) {
    const double radius = std::sqrt(-2 * std::log(between(1e-12, 1)));
    return deviation * radius * std::cos(between(0, 2 * std::numbers::pi));
  }

  template <typename T>
  T one_of(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }

  template <typename T>
  const T& one_of(const std::vector<T>& choices) {
    return choices[below(choices.size())];
  }

 private:
  uint64_t state_;
};

}  // namespace formtally::specimen
