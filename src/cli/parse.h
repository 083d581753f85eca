#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.h"

namespace formtally {

// Checks the words after a command's name. Nothing means that they ask for help. Throws UsageError.
std::optional<Arguments> parse_arguments(const Command& command, std::vector<std::string> words);

}  // namespace formtally
