#pragma once

#include <stdexcept>

namespace formtally {

// Every message names the file, the cause and what to do.

// Wrong usage, settings or data file; nothing was changed. Exit status 2.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The work could not be finished (disk full, interrupted); what was finished is kept. Exit status 3.
struct Unfinished : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace formtally
