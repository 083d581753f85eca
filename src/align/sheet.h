#pragma once

#include <cmath>
#include <opencv2/core/mat.hpp>

#include "form/geometry.h"

namespace formtally {

// The resolution at which pages are compared with their blanks.
constexpr double kWorkDpi = 150;
constexpr double kWorkPxPerMm = kWorkDpi / kMmPerInch;

inline int work_px(double mm) { return static_cast<int>(std::lround(mm * kWorkPxPerMm)); }

// A page that is at least this long in pixels loses nothing that the reader needs.
constexpr int kWorkLongSide = 1600;

// How dark each pixel is against the paper around it, 0 for bare paper: shadows and tint are gone.
// Anything dark that is narrower than `widest`, a share of the page, is ink: by default about 11 mm.
cv::Mat ink_of(const cv::Mat& grey, double widest = 1.0 / 26);

// The picture at half its size, an odd last row or column dropped.
cv::Mat halved(const cv::Mat& picture);

// A scanned page, ready to be fitted. It may lie any way up, and its dpi is not needed.
struct Sheet {
  explicit Sheet(const cv::Mat& grey);

  cv::Mat ink;            // ink_of the page without scanner streaks, reduced when far larger than needed.
  cv::Mat half;           // The same, halved.
  cv::Mat busy;           // Small, and 0 only where there is no ink anywhere near.
  double tilt = 0;        // Degrees clockwise of its lines from the nearest axis, good to about one.
  bool sideways = false;  // Its lines seem to run down the picture.
};

// Whether the sheet bears nothing but specks, holes, streaks, edges and show-through.
bool is_blank(const Sheet& sheet);

}  // namespace formtally
