#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>
#include <string>

namespace formtally {

// Both sizes show the same area the same way up, so fractions of width and height carry over.
enum class Detail {
  reading,  // Reduced by a whole factor while the long side stays at least 1600 pixels.
  full,     // About 300 dpi where the scan has that much: for OCR, barcodes and people.
};

struct Page {
  int number = 0;             // From 1 within its file.
  cv::Mat grey;               // 8 bits, square pixels, turned as its tags say. Empty on failure.
  std::optional<double> dpi;  // Of `grey`, where the file gives one that suits a sheet of paper.
  std::string key;            // From this page's own content, whatever the file or Detail. Empty on failure.
  std::string failure;        // Why it cannot be read and what to do, without the file's name.
};

}  // namespace formtally
