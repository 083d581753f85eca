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

// A page turned upright and read. It is the slow step of learning, and depends on no template.
struct PrintedPage {
  cv::Mat picture;        // Upright, deskewed and grey, at kLayoutDpi.
  cv::Matx23d from_scan;  // Takes a pixel of the picture that was given to its place in this one.
  double width = 0;       // In millimetres, like all places.
  double height = 0;
  std::vector<Word> words;
};

// Reads a blank, a computed blank or a filled page that lies any way up. `dpi` is 0 when it is not known.
// Safe across threads. Throws Unfinished when Tesseract's English data is not installed.
PrintedPage read_printed_page(const cv::Mat& grey, double dpi);

}  // namespace formtally
