#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <type_traits>

namespace formtally {

// Text that is already HTML.
struct Markup {
  std::string text;

  Markup& operator+=(const Markup& more) {
    text += more.text;
    return *this;
  }
};

std::string escape_html(std::string_view text);

// Fills the {} of a pattern. Any text but Markup is escaped, so that none can be forgotten.
template <typename... Values>
Markup html(std::string_view pattern, const Values&... values) {
  [[maybe_unused]] const auto safe = []<typename Value>(const Value& value) {
    if constexpr (std::is_same_v<Value, Markup>) {
      return std::string_view(value.text);
    } else if constexpr (std::is_arithmetic_v<Value>) {
      return value;
    } else {
      return escape_html(value);
    }
  };
  return {fmt::format(fmt::runtime(pattern), safe(values)...)};
}

// A data: address for a PNG or a JPEG.
Markup picture_address(std::string_view bytes);

// "1 form", "2 forms".
std::string count_of(size_t count, std::string_view noun);

}  // namespace formtally
