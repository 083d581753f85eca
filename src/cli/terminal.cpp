#include "cli/terminal.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "base/error.h"

namespace formtally {
namespace {

// The text made printable, but for the characters of `kept`.
std::string printable_but(std::string_view text, std::string_view kept) {
  std::string shown;
  for (size_t end = 0; (end = text.find_first_of(kept)) != std::string_view::npos;) {
    shown += printable(text.substr(0, end)) + text[end];
    text.remove_prefix(end + 1);
  }
  return shown + printable(text);
}

void put(std::FILE* stream, std::string_view bytes) { std::fwrite(bytes.data(), 1, bytes.size(), stream); }

}  // namespace

void print_line(std::string_view text) { put(stdout, printable_but(text, "\n") + '\n'); }

void print_message(std::string_view text) {
  std::fflush(stdout);
  put(stderr, printable_but(text, "\n") + '\n');
}

void print_data(std::string_view bytes) {
  if (::isatty(STDOUT_FILENO) != 0) {
    // A carriage return is harmless only as part of a line's end.
    std::string shown = printable_but(bytes, "\n\t");
    for (size_t at = 0; (at = shown.find("\\x0D\n", at)) != std::string::npos;) shown.erase(at, 4);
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
