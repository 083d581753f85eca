#pragma once

#include <string>

#include "cli/command.h"

namespace formtally {

// "--jobs N" or "PATH...".
std::string option_label(const Option& option);

// The option's help with its choices and its default.
std::string option_help(const Option& option);

// "formtally scan PATH... [options]".
std::string synopsis(const Command& command);

std::string program_help();
std::string command_help(const Command& command);

}  // namespace formtally
