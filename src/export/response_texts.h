#pragma once

#include <array>
#include <map>
#include <string>

#include "export/dataset.h"

namespace formtally {

// The wording of each response, by instrument id, item id and value. It is licensed, so the site supplies it.
using ResponseTexts = std::map<std::array<std::string, 3>, std::string>;

// Reads the settings' CSV of instrument, item, value and text, if they name one. Throws UsageError.
ResponseTexts load_response_texts(Dataset& data);

}  // namespace formtally
