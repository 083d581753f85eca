#pragma once

#include <string>
#include <string_view>

namespace formtally {

// The text with control characters, direction overrides and invalid UTF-8 spelt out as \xNN, so that
// a file's name can neither drive a terminal nor forge a line of a log.
std::string printable(std::string_view text);

// A line of results on standard output. It may hold line breaks; all else is made printable.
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
