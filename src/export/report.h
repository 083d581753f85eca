#pragma once

#include <string>

#include "export/dataset.h"

namespace formtally {

// One printable page that needs no other file, no script and no network.
std::string write_report(Dataset& data);

}  // namespace formtally
