#pragma once

#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

#include "form/geometry.h"

namespace formtally {

constexpr double kLayoutDpi = 300;

struct Word {
  std::string text;
  Box at;
};

// Letters that follow each other closely. A printed line with a gutter or a box in it is two of these.
struct TextLine {
  Box at;
  double baseline = 0;      // At its start.
  std::vector<Box> glyphs;  // From left to right.
  std::vector<Word> words;
};

// What is on a page, by shape alone.
struct PageShapes {
  double cap_height = 0;     // Of the body text.
  std::vector<Box> glyphs;   // Pieces of ink the size of a letter, or of a word whose letters touch.
  std::vector<Box> boxes;    // Empty check boxes and bubbles.
  std::vector<Box> rules;    // Level lines, from a tick line up.
  std::vector<Box> strokes;  // Large, thin and not straight: a pen's, most likely.
};

// A page turned upright and read. It is the slow step of learning, and depends on no template.
struct PrintedPage {
  cv::Mat picture;        // Upright, deskewed and grey, at kLayoutDpi.
  cv::Matx23d from_scan;  // Takes a pixel of the picture that was given to its place in this one.
  double width = 0;       // In millimetres, like all places.
  double height = 0;
  cv::Mat ink;   // 255 wherever the picture has ink.
  cv::Mat text;  // The picture on pure white, without rules, frames, streaks and shading.
  PageShapes shapes;
  std::vector<TextLine> lines;  // From the top down.
};

// Reads a blank, a computed blank or a filled page that lies any way up. `dpi` is 0 when it is not known.
// Safe across threads. Throws Unfinished when Tesseract's English data is not installed.
PrintedPage read_printed_page(const cv::Mat& grey, double dpi);

// `dpi`, unless it is missing or would make the picture no sheet of paper; then one that suits A4 and Letter.
double likely_dpi(cv::Size picture, double dpi);

}  // namespace formtally
