#pragma once

#include <opencv2/core/mat.hpp>

namespace formtally {

// An upright page that sheets are fitted to: a layout's blank, or a filled page standing in for one.
// Cheap to copy, and safe to share across threads.
class Reference {
 public:
  // `grey` spans a page that is `width` millimetres wide.
  Reference(const cv::Mat& grey, double width);

  // ink_of the page at kWorkDpi.
  const cv::Mat& ink() const;
};

}  // namespace formtally
