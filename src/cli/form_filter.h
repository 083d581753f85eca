#pragma once

#include <vector>

#include "cli/command.h"
#include "study/forms.h"

namespace formtally {

// The command's own options, and after them those that choose forms.
std::vector<Option> with_filter_options(std::vector<Option> options);

// Throws UsageError.
FormFilter filter_from(const Arguments& args, Study& study);

}  // namespace formtally
