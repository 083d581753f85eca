#pragma once

#include <cstdint>

namespace formtally {

// Bounds on a proportion, each from 0 to 1.
struct Interval {
  double low = 0;
  double high = 1;
};

// The exact (Clopper-Pearson) two-sided 95% interval for `hits` in `trials`. With no trials it is 0 to 1.
Interval binomial_interval(std::int64_t hits, std::int64_t trials);

}  // namespace formtally
