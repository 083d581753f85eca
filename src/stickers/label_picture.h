#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "align/mapping.h"
#include "stickers/typed_text.h"

namespace formtally {

constexpr double kLabelDpi = 300;

// The text alone on white, with its rows across: no codes, no outline and none of the form's own print.
cv::Mat label_picture(const cv::Mat& scan, const Mapping& mapping, const TypedText& text,
                      const std::vector<cv::Rect>& codes);

// The rows of print on a label that lies roughly straight: each level, and cut tight around its ink.
std::vector<cv::Mat> label_rows(const cv::Mat& grey);

}  // namespace formtally
