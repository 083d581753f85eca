#pragma once

#include <cstdint>
#include <string_view>

namespace formtally {

// How one file's name leads to the next one's.
struct NameStep {
  enum class Kind {
    counted,    // One number, letter or time of day moves on: scan9 and scan10, or 17a and 17b.
    unrelated,  // The names say nothing about each other.
    separate,   // Each numbers the pages of another thing: alice-1 and bob-2.
  };

  Kind kind = Kind::unrelated;
  // The rest is for `counted`.
  std::int64_t from = 0;
  std::int64_t to = 0;
  size_t place = 0;        // Which part of the name counts. It stays the same along a series.
  bool at_end = false;     // No number follows it.
  bool clock = false;      // It is a time, so it moves on by any amount.
  bool not_pages = false;  // It follows a word such as "week" or "patient".
};

NameStep name_step(std::string_view from_path, std::string_view to_path);

}  // namespace formtally
