#pragma once

#include <opencv2/core.hpp>
#include <vector>

#include "digits/glyphs.h"

namespace formtally::digits {

// A strip as the reader would cut it from a scan, and what is written on its line.
struct Scene {
  cv::Mat_<float> strip;
  std::vector<int> symbols;
  std::vector<double> centres;  // Of each symbol, in the strip's columns.
};

// Up to two symbols on a line, among other rows, print and dirt, as some pen and scanner would give them.
Scene random_scene(const GlyphSet& glyphs, cv::RNG& random);

}  // namespace formtally::digits
