#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formtally {

bool is_utf8(std::string_view bytes);

// Valid UTF-8 from any bytes. A stray byte becomes the four characters \xNN, so that two file names
// which differ only there still differ.
std::string valid_utf8(std::string_view bytes);

// valid_utf8 with control characters escaped too: safe on one line of a terminal or a log.
std::string printable(std::string_view bytes);

struct DecodedText {
  std::string text;      // UTF-8 without a byte-order mark; every line break is "\n".
  bool guessed = false;  // Not Unicode, and no encoding was named: read as Windows-1252.
};

// Decodes a file that a user saved. UTF-8, UTF-16 and UTF-32 are known by content; anything else is
// in `encoding`, an iconv name. Throws UsageError, which starts with `name`, for what is not text.
DecodedText decode_text(std::string_view bytes, std::string_view name, std::string_view encoding = {});

// Without white space at either end, no-break and zero-width spaces included.
std::string_view trimmed(std::string_view text);

// These change ASCII letters only.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

// One or more ASCII digits and nothing else.
bool all_digits(std::string_view text);

std::vector<std::string> split(std::string_view text, char separator);

// "a", "a and b", "a, b and c".
std::string listed(const std::vector<std::string>& words, std::string_view conjunction = "and");

// The order that people give names and paths: scan2 before scan10, case aside, a folder's files
// together. It is a total order, so names that differ never tie.
bool natural_less(std::string_view a, std::string_view b);

// Bytes that sort as natural_less does, for a database index. They hold no NUL if the name holds none.
std::string natural_key(std::string_view name);

}  // namespace formtally
