#include "cli/terminal.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "base/error.h"

namespace formtally {
namespace {

bool is_harmless(char32_t code) {
  const bool control = code < 0x20 || (code >= 0x7f && code < 0xa0);
  const bool reorders = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  return !control && !reorders && !surrogate && code <= 0x10ffff;
}

// The bytes of the first character, or 0 if it is malformed or not harmless.
size_t harmless_length(std::string_view text) {
  constexpr std::array<char32_t, 5> kLeastOfLength{0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return is_harmless(lead) ? 1 : 0;
  const size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc0 || lead > 0xf4 || text.size() < length) return 0;
  char32_t code = lead & (0x7f >> length);
  for (const char next : text.substr(1, length - 1)) {
    if ((next & 0xc0) != 0x80) return 0;
    code = code << 6 | (next & 0x3f);
  }
  return code >= kLeastOfLength.at(length) && is_harmless(code) ? length : 0;
}

std::string printable_but(std::string_view text, std::string_view kept) {
  std::string shown;
  while (!text.empty()) {
    const size_t length = kept.find(text.front()) == std::string_view::npos ? harmless_length(text) : 1;
    shown += length > 0 ? std::string(text.substr(0, length))
                        : fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return shown;
}

void put(std::FILE* stream, std::string_view bytes) { std::fwrite(bytes.data(), 1, bytes.size(), stream); }

}  // namespace

std::string printable(std::string_view text) { return printable_but(text, ""); }

void print_line(std::string_view text) { put(stdout, printable_but(text, "\n") + '\n'); }

void print_message(std::string_view text) {
  std::fflush(stdout);
  put(stderr, printable_but(text, "\n") + '\n');
}

void print_data(std::string_view bytes) {
  if (::isatty(STDOUT_FILENO) != 0) {
    // A carriage return is harmless only as part of a line's end.
    std::string shown = printable_but(bytes, "\n\t");
    for (size_t at = 0; (at = shown.find("\\x0d\n", at)) != std::string::npos;) shown.erase(at, 4);
    put(stdout, shown);
  } else {
    put(stdout, bytes);
  }
  flush_output();
}

void flush_output() {
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return;
  throw Unfinished(fmt::format("standard output: cannot be written: {}. Check where it leads.",
                               std::generic_category().message(errno)));
}

std::string counted(long count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string shell_word(std::string_view word) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("+,-./:=@_").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), plain)) return std::string(word);
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

}  // namespace formtally
