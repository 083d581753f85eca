#pragma once

#include <cstdint>
#include <stdexcept>
#include <string_view>

namespace formtally {

// The fault lies with the file or page. The message gives the cause and what to do.
struct BadFile : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// `format` is "JPEG" or the like; `detail` is often the decoding library's own words.
BadFile damaged(std::string_view format, std::string_view detail);
BadFile cut_short(std::string_view format);
BadFile unsupported(std::string_view what);
BadFile too_many_pages();
BadFile too_much_memory();

// Throws when a picture of this size is empty or past the limits. Call it before allocating.
void check_picture_size(int64_t width, int64_t height);

}  // namespace formtally
