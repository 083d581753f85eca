#pragma once

#include <string>

#include "export/dataset.h"

namespace formtally {

std::string write_json(const Dataset& data);

}  // namespace formtally
