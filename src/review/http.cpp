#include "review/http.h"

#include <fmt/core.h>

#include <charconv>
#include <sstream>

namespace formtally {

std::string Request::parameter(const std::string& name) const {
  const auto found = query.find(name);
  return found == query.end() ? "" : found->second;
}

std::string Request::header(const std::string& name) const {
  const auto found = headers.find(name);
  return found == headers.end() ? "" : found->second;
}

std::string Request::cookie(const std::string& name) const {
  std::istringstream cookies(header("cookie"));
  for (std::string pair; std::getline(cookies >> std::ws, pair, ';');) {
    if (pair.starts_with(name + "=")) return pair.substr(name.size() + 1);
  }
  return "";
}

int Request::number(const std::string& name, int absent) const {
  const std::string text = parameter(name);
  if (text.empty()) return absent;
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < 0) {
    throw Refusal(400, fmt::format("\"{}\" must be a whole number, 0 or more.", name));
  }
  return value;
}

}  // namespace formtally
