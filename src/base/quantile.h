#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace formtally {

// The value that `share` of the values lie below. There must be at least one.
template <typename T>
T quantile(std::vector<T> values, double share) {
  const auto at = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

}  // namespace formtally
