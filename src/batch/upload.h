#pragma once

#include <string_view>
#include <vector>

#include "form/stored_page.h"
#include "study/study.h"

namespace formtally {

// Reads one file that a person sent, as a stack of its own, and gives its pages. Safe beside a scan.
std::vector<PageRef> add_upload(Study& study, std::string_view name, std::string_view bytes);

}  // namespace formtally
