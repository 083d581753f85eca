#include <algorithm>
#include <array>
#include <opencv2/imgproc.hpp>

#include "align/sheet.h"
#include "align/vector_code.h"

namespace formtally {
namespace {

// No shadow leaves less than this share of the light, so darker areas are ink however wide.
constexpr double kDeepestShadow = 0.3;

int brightest_tenth(const cv::Mat& grey) {
  std::array<int, 256> counts{};
  int total = 0;
  for (int y = 0; y < grey.rows; y += 4) {
    for (int x = 0; x < grey.cols; x += 4, ++total) ++counts[grey.at<uchar>(y, x)];
  }
  int level = 255;
  for (int seen = counts[level]; level > 0 && seen * 10 < total;) seen += counts[--level];
  return level;
}

FORMTALLY_VECTOR_CODE void darkness_row(const uchar* grey, const uchar* paper, uchar* __restrict ink,
                                        int count) {
  for (int x = 0; x < count; ++x) {
    const int shortfall = std::max(0, paper[x] - grey[x]);
    ink[x] = static_cast<uchar>(static_cast<float>(shortfall * 255) / static_cast<float>(paper[x]));
  }
}

}  // namespace

cv::Mat halved(const cv::Mat& picture) {
  if (picture.cols < 2 || picture.rows < 2) return picture;
  const cv::Size size(picture.cols / 2, picture.rows / 2);
  cv::Mat half;
  cv::resize(picture(cv::Rect(0, 0, size.width * 2, size.height * 2)), half, size, 0, 0, cv::INTER_AREA);
  return half;
}

cv::Mat ink_of(const cv::Mat& grey, double widest) {
  cv::Mat paper = halved(halved(grey)).clone();
  const int reach = static_cast<int>(std::max(paper.cols, paper.rows) * widest) | 1;
  cv::morphologyEx(paper, paper, cv::MORPH_CLOSE, cv::getStructuringElement(cv::MORPH_RECT, {reach, reach}));
  const double floor = std::max(8.0, kDeepestShadow * brightest_tenth(paper));
  // Black areas say nothing of the light, and should not cost a white page its short cut.
  const cv::Mat black = paper < floor / 2;
  if (cv::countNonZero((paper < 254) & ~black) * 2000 < static_cast<int>(paper.total())) return ~grey;

  paper = cv::max(paper, floor);
  cv::resize(paper, paper, grey.size(), 0, 0, cv::INTER_LINEAR);
  cv::Mat ink(grey.size(), CV_8U);
  for (int y = 0; y < grey.rows; ++y) darkness_row(grey.ptr(y), paper.ptr(y), ink.ptr(y), grey.cols);
  return ink;
}

}  // namespace formtally
