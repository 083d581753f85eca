#pragma once

#include <filesystem>
#include <opencv2/core/mat.hpp>
#include <vector>

#include "form/layout.h"
#include "study/study.h"

namespace formtally {

// Where in the study the picture of what was found is kept.
std::filesystem::path picture_of(const Layout& layout);

// The blanks of a stored layout's pages.
std::vector<cv::Mat> blanks_of(Study& study, const Layout& layout);

// Whether each page of `layout` that has items would be read through the stored layout `other`.
bool is_covered_by(Study& study, const Layout& layout, const std::vector<cv::Mat>& blanks,
                   const Layout& other);

// Removes a layout with that picture.
void discard_layout(Study& study, const Layout& layout);

}  // namespace formtally
