#include "intake/common/raster.h"

#include <fmt/core.h>
#include <xxhash.h>

#include <algorithm>
#include <cmath>

namespace formtally {

int reduction_for(double long_side, double dpi, Detail detail) {
  const bool reading = detail == Detail::reading;
  const double least_long_side = reading ? 1600 : 3000;
  const double least_dpi = reading ? 145 : 270;  // Matters for sheets larger than Letter and A4.
  double factor = long_side / least_long_side;
  if (is_believable_dpi(dpi, long_side)) factor = std::min(factor, dpi / least_dpi);
  return std::max(1, static_cast<int>(factor));
}

bool is_believable_dpi(double dpi, double long_side) {
  constexpr double kShortestInches = 5.5;  // A6
  constexpr double kLongestInches = 17.5;  // A3 and Tabloid
  // Programs write 72 or 96 when they do not know.
  if (!(dpi > 97)) return false;
  return long_side / dpi >= kShortestInches && long_side / dpi <= kLongestInches;
}

std::string page_key(std::string_view content, uint64_t seed) {
  const XXH128_hash_t hash = XXH3_128bits_withSeed(content.data(), content.size(), seed);
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace formtally
