#pragma once

#include <array>
#include <opencv2/core/mat.hpp>

#include "align/reference.h"

namespace formtally {

// How dark this sheet gets without any pen, for each value of the blank's halo. It is measured on the
// sheet itself, so it follows a photocopy's thickening, a photo's blur and the paper's grain.
using Allowance = std::array<int, 256>;

Allowance measure_allowance(const cv::Mat& ink, const Reference& blank);

// The ink beyond the allowance and the blank's shading.
cv::Mat ink_beyond(const cv::Mat& ink, const Reference& blank, const Allowance& allowance);

}  // namespace formtally
