#pragma once

#include <filesystem>

#include "form/layout.h"
#include "study/study.h"

namespace formtally {

// Where in the study the picture of what was found is kept.
std::filesystem::path picture_of(const Layout& layout);

// Removes a layout with that picture.
void discard_layout(Study& study, const Layout& layout);

}  // namespace formtally
