#pragma once

#include <opencv2/core/mat.hpp>

#include "form/geometry.h"
#include "learn/printed_page.h"

// All pictures here are at kLayoutDpi.

namespace formtally {

// Without shadows and tint, but with shading, dark bands and blots.
cv::Mat evenly_lit(const cv::Mat& grey);

// Dark print on pure white: shadows, tint, shading and halftone are gone, and white-on-black is inverted.
cv::Mat whitened(const cv::Mat& grey);

// 255 where a whitened picture has ink.
cv::Mat inked(const cv::Mat& white);

// The thickest ink at a digit, as a share of its height.
double thickness_at(const cv::Mat& ink, const Box& digit);

// Whether that is more than print could be, where the other digits are `usual`.
bool is_filled_in(double thickness, double usual);

// Whitens straight lines that run down the picture for `length` millimetres, sparing what crosses them.
void erase_upright_lines(cv::Mat& white, double length);
void erase_level_lines(cv::Mat& white, double length);

// Sorts the ink of an upright page into shapes, and erases from `text` all that is no letter.
PageShapes find_shapes(const cv::Mat& ink, cv::Mat& text);

}  // namespace formtally
