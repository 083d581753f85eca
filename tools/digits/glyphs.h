#pragma once

#include <array>
#include <opencv2/core.hpp>
#include <vector>

namespace formtally::digits {

// One symbol on a square of kGlyphSide, kGlyphHeight tall in its middle. The middle of a stroke is 255 and
// its flanks fall off slowly, so that the level at which it is cut sets the pen's width.
using Glyph = cv::Mat_<uchar>;
constexpr int kGlyphSide = 80;
constexpr int kGlyphHeight = 48;

struct GlyphSet {
  std::array<std::vector<Glyph>, 10> written;
  // What that sheet of American hands lacks: type, the continental 1 and the crossed 7.
  std::array<std::vector<Glyph>, 10> drawn;
};

// From OpenCV's digits.png: five rows of 100 cells for each digit. Takes the cells in `columns`.
GlyphSet glyphs_of(const cv::Mat& sheet, cv::Range columns, cv::RNG& random);

// A scribble, a tick, a cross, or `digit` struck out.
Glyph not_a_digit(const Glyph& digit, cv::RNG& random);

}  // namespace formtally::digits
