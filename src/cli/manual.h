#pragma once

#include <string>

// Made from the commands' own descriptions at build time, so they cannot fall behind.

namespace formtally {

std::string man_page();
std::string bash_completion();
std::string zsh_completion();

}  // namespace formtally
