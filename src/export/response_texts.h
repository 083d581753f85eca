#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <string>

#include "form/catalog.h"

namespace formtally {

// The wording of each response, by instrument id, item id and value. It is licensed, so the site supplies it.
using ResponseTexts = std::map<std::array<std::string, 3>, std::string>;

// Reads a CSV with the columns instrument, item, value and text. Throws UsageError.
ResponseTexts load_response_texts(const std::filesystem::path& file, const Catalog& catalog);

}  // namespace formtally
