#include "base/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace formtally {
namespace {

bool is_ascii_digit(char c) { return c >= '0' && c <= '9'; }
char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
char upper_letter(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }

// The length of the character at the start, or 0 if it is malformed, overlong or a surrogate.
size_t utf8_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (bytes.size() < length) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (const char next : bytes.substr(1, length - 1)) {
    if ((next & 0xC0) != 0x80) return 0;
    code = code << 6 | (next & 0x3F);
  }
  constexpr std::array<char32_t, 5> kLeast = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code < kLeast[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

bool is_control(std::string_view character) {
  const auto lead = static_cast<unsigned char>(character[0]);
  // U+2028 to U+202E and U+2066 to U+2069 break lines or turn the direction of what follows.
  if (character.starts_with("\xE2\x80") || character.starts_with("\xE2\x81")) {
    const auto last = static_cast<unsigned char>(character[2]);
    return character[1] == '\x80' ? last >= 0xA8 && last <= 0xAE : last >= 0xA6 && last <= 0xA9;
  }
  return lead < 0x20 || lead == 0x7F || (lead == 0xC2 && static_cast<unsigned char>(character[1]) < 0xA0);
}

std::string with_bytes_escaped(std::string_view bytes, bool controls_too) {
  std::string text;
  while (!bytes.empty()) {
    const size_t length = utf8_length(bytes);
    const bool keep = length > 0 && !(controls_too && is_control(bytes));
    text += keep ? std::string(bytes.substr(0, length))
                 : fmt::format("\\x{:02X}", static_cast<unsigned char>(bytes[0]));
    bytes.remove_prefix(keep ? length : 1);
  }
  return text;
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    const size_t length = utf8_length(bytes);
    if (length == 0) return false;
    bytes.remove_prefix(length);
  }
  return true;
}

std::string valid_utf8(std::string_view bytes) { return with_bytes_escaped(bytes, false); }
std::string printable(std::string_view bytes) { return with_bytes_escaped(bytes, true); }

std::string_view trimmed(std::string_view text) {
  constexpr std::array<std::string_view, 11> kSpaces = {" ",      "\t",     "\n",     "\r",     "\f",    "\v",
                                                        "\u00A0", "\u200B", "\u202F", "\u3000", "\uFEFF"};
  for (size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string changed(text);
  std::transform(text.begin(), text.end(), changed.begin(), lower_letter);
  return changed;
}

std::string upper_case(std::string_view text) {
  std::string changed(text);
  std::transform(text.begin(), text.end(), changed.begin(), upper_letter);
  return changed;
}

bool all_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_ascii_digit);
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == separator) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

std::string listed(const std::vector<std::string>& words, std::string_view conjunction) {
  std::string text;
  for (size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 < words.size() ? ", " : fmt::format(" {} ", conjunction);
    text += words[i];
  }
  return text;
}

std::string natural_key(std::string_view name) {
  // The end of a name sorts first, then a folder's end, then a dot: scan.pdf precedes scan (2).pdf.
  constexpr char kEnd = 1, kSlash = 2, kDot = 3, kControl = 4;
  constexpr size_t kLongestNumber = 90;  // Its length must fit one ASCII character.
  std::string key;
  for (size_t at = 0; at < name.size();) {
    if (!is_ascii_digit(name[at])) {
      const char c = name[at++];
      key += c == '/' ? kSlash : c == '.' ? kDot : c >= 0 && c < kControl ? kControl : lower_letter(c);
      continue;
    }
    const size_t end = std::min(name.find_first_not_of("0123456789", at), name.size());
    while (at + 1 < end && name[at] == '0') ++at;
    key += '0';
    key += static_cast<char>(' ' + std::min(end - at, kLongestNumber));
    key += name.substr(at, end - at);
    at = end;
  }
  return key.append(1, kEnd).append(name);
}

bool natural_less(std::string_view a, std::string_view b) { return natural_key(a) < natural_key(b); }

}  // namespace formtally
