#pragma once

#include <opencv2/core/mat.hpp>

#include "form/geometry.h"

// Masks that span a page at kLayoutDpi.

namespace formtally {

// The mask grown by so many pixels each way.
cv::Mat spread_mask(const cv::Mat& mask, int across, int down);

// The part of the mask that blocks of this size fit into. An even side counts as one pixel longer.
cv::Mat runs_in(const cv::Mat& mask, cv::Size block);

// A view of the part of the mask that lies within the box.
cv::Mat part_of(const cv::Mat& mask, const Box& box);

}  // namespace formtally
