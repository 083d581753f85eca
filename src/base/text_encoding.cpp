#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>

#include "base/error.h"
#include "base/text.h"

namespace formtally {
namespace {

using namespace std::string_view_literals;

// The wide Unicode encoding that a byte-order mark declares, or that the zero bytes betray.
std::string_view wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  std::array<size_t, 2> zeros = {};
  for (size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (zeros[1] > bytes.size() / 8 && zeros[0] < zeros[1] / 8 + 1) return "UTF-16LE";
  if (zeros[0] > bytes.size() / 8 && zeros[1] < zeros[0] / 8 + 1) return "UTF-16BE";
  return {};
}

std::string converted_to_utf8(std::string bytes, std::string_view name, std::string_view encoding) {
  iconv_t opened = iconv_open("UTF-8", std::string(encoding).c_str());
  if (reinterpret_cast<intptr_t>(opened) == -1) {
    throw UsageError(
        fmt::format("{}: the encoding \"{}\" is unknown. `iconv --list` names those that are known.", name,
                    printable(encoding)));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text(4 * bytes.size() + 4, '\0');
  char* in = bytes.data();
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  const bool failed = iconv(opened, &in, &in_left, &out, &out_left) == static_cast<size_t>(-1);
  iconv(opened, nullptr, nullptr, &out, &out_left);  // Some code pages hold a letter back for its accent.
  text.resize(text.size() - out_left);
  if (failed) {
    throw UsageError(fmt::format("{}: line {} is not {} text. Save the file as UTF-8.", name,
                                 1 + std::count(text.begin(), text.end(), '\n'), encoding));
  }
  return text;
}

std::string with_plain_line_breaks(std::string_view text) {
  std::string plain;
  for (size_t i = 0; i < text.size(); ++i) {
    plain += text[i] == '\r' ? '\n' : text[i];
    if (text[i] != '\r') continue;
    // A CRLF file written once more in text mode ends its lines with CR CR LF.
    if (text.substr(i).starts_with("\r\r\n")) ++i;
    if (text.substr(i).starts_with("\r\n")) ++i;
  }
  return plain;
}

}  // namespace

DecodedText decode_text(std::string_view bytes, std::string_view name, std::string_view encoding) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw UsageError(
        fmt::format("{}: this is a workbook or document, not text. Save it as CSV UTF-8.", name));
  }
  std::string_view from = wide_encoding(bytes);
  if (from.empty() && bytes.find('\0') != std::string_view::npos) {
    throw UsageError(fmt::format("{}: this is not a text file. Save it as UTF-8 text.", name));
  }
  if (from.empty()) from = bytes.starts_with("\uFEFF") || is_utf8(bytes) ? "UTF-8" : encoding;
  const bool guessed = from.empty();
  const std::string decoded = converted_to_utf8(std::string(bytes), name, guessed ? "Windows-1252" : from);
  std::string_view text = decoded;
  while (text.starts_with("\uFEFF")) text.remove_prefix("\uFEFF"sv.size());
  if (text.ends_with('\x1A')) text.remove_suffix(1);  // The end-of-file mark of DOS.
  return {with_plain_line_breaks(text), guessed};
}

}  // namespace formtally
