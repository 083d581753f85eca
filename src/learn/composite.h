#pragma once

#include <opencv2/core/mat.hpp>

#include "align/reference.h"
#include "align/sheet.h"

namespace formtally {

struct ScannedPage {
  cv::Mat grey;    // Empty when the page can no longer be decoded.
  double dpi = 0;  // 0 when it is not known.
};

// A filled page with its lines level, though perhaps upside down, for other copies to be fitted to.
Reference stand_in(const ScannedPage& page, const Sheet& sheet);

// Computes a page's blank from filled copies. Print is what nearly every copy has in the same place;
// people who choose the same answer still never draw the same stroke.
class Composite {
 public:
  // The blank will lie as `frame` does.
  explicit Composite(Reference frame) : frame_(std::move(frame)) {}

  // Leaves out a copy that does not fit the frame.
  void add(const cv::Mat& grey);

  int copies() const { return copies_; }

  // Grey on pure white, at kLayoutDpi. What one to three copies have in common includes some pen ink.
  cv::Mat picture() const;

 private:
  Reference frame_;
  int copies_ = 0;
  cv::Mat sum_;
  std::vector<cv::Mat>
      lightest_;  // At each pixel, the least ink that any copy has near it, the next least...
};

}  // namespace formtally
