#pragma once

#include <string>
#include <string_view>

#include "base/text.h"

namespace formtally {

// A line of results on standard output. It may hold line breaks, and all else is made printable; so pass
// users' text through printable() first, lest a file's name forge a line of a log.
void print_line(std::string_view text = {});

// The same on standard error, for progress and messages.
void print_message(std::string_view text);

// Data on standard output, byte for byte unless that is a terminal. Throws Unfinished.
void print_data(std::string_view bytes);

// Throws Unfinished if any of standard output was lost, as on a full disk.
void flush_output();

// "1 page", "2 pages".
std::string counted(long count, std::string_view noun);

// A word as it would be typed in a shell.
std::string shell_word(std::string_view word);

}  // namespace formtally
