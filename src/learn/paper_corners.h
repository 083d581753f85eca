#pragma once

#include <array>
#include <opencv2/core/mat.hpp>
#include <optional>

namespace formtally {

// Clockwise on the picture.
using Corners = std::array<cv::Point2f, 4>;

// Of a whole sheet that lies on something darker, such as a desk.
std::optional<Corners> paper_corners(const cv::Mat& grey);

}  // namespace formtally
