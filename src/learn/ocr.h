#pragma once

#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

#include "learn/printed_page.h"

// Tesseract, a line at a time: its own page analysis drops lone digits, and costs as much as the reading.
// Pictures are whitened and at kLayoutDpi. Safe across threads. Throws Unfinished without English data.

namespace formtally {

struct LineReading {
  std::vector<Word> words;
  double confidence = 0;  // 0 to 1.
};

LineReading read_text_line(const cv::Mat& text, const Box& line);

// Lone characters, which are read far better when set side by side as one word.
std::string read_lone_glyphs(const cv::Mat& text, const std::vector<Box>& glyphs);

}  // namespace formtally
