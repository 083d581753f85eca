#include "identity/cover_code.h"

#include <fmt/format.h>

#include <cctype>
#include <charconv>

#include "base/date.h"
#include "base/text.h"

namespace formtally {
namespace {

constexpr std::string_view kCoverPrefix = "formtally-cover:";

// ASCII alone, since readers of QR codes guess at any other character set.
std::string percent_encoded(std::string_view text) {
  std::string code;
  for (const unsigned char c : text) {
    const bool plain = std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.';
    code += plain ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  }
  return code;
}

std::string percent_decoded(std::string_view code) {
  std::string text;
  for (size_t i = 0; i < code.size(); ++i) {
    unsigned char byte = 0;
    const char* digits = code.data() + i + 1;
    const bool escape = code[i] == '%' && i + 2 < code.size() &&
                        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    text += escape ? static_cast<char>(byte) : code[i];
    if (escape) i += 2;
  }
  return valid_utf8(text);
}

}  // namespace

std::string cover_code(const Sighting& whose) {
  return fmt::format("{}{}/{}/{}", kCoverPrefix, percent_encoded(whose.subject), percent_encoded(whose.visit),
                     whose.date);
}

std::optional<Sighting> read_cover_code(std::string_view text) {
  if (!text.starts_with(kCoverPrefix)) return std::nullopt;
  const std::vector<std::string> parts = split(text.substr(kCoverPrefix.size()), '/');
  if (parts.size() < 3 || parts[0].empty()) return std::nullopt;
  return Sighting{IdSource::cover, percent_decoded(parts[0]), percent_decoded(parts[1]),
                  parse_date(parts[2]).iso};
}

}  // namespace formtally
