#pragma once

#include <string>
#include <string_view>

namespace formtally {

// BLAKE2b-256 as 64 hex digits, the same as `b2sum -l 256` prints.
std::string content_hash(std::string_view bytes);

}  // namespace formtally
