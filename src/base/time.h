#pragma once

#include <chrono>
#include <string>

namespace formtally {

// As 2026-03-01T17:05:09Z.
std::string utc_text(std::chrono::system_clock::time_point time);
std::string utc_now();

}  // namespace formtally
