#pragma once

#include <string>

#include "export/dataset.h"

namespace formtally {

// "baseline" first, and then week4 before week12.
bool visit_name_less(const std::string& first, const std::string& second);

// Sorts one subject's forms by the study's list of visits, else by date, else by the visits' names.
// False if that may not be their true order, which would turn a relapse into a response.
bool sort_by_visit(const ExportSettings& settings, FormList& forms);

}  // namespace formtally
