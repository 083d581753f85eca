#pragma once

#include <span>
#include <string_view>

namespace formtally {

// A file of web/, compiled into the program by embed.cmake.
struct Asset {
  std::string_view path;  // From a leading slash.
  std::string_view bytes;
};

std::span<const Asset> web_assets();

}  // namespace formtally
