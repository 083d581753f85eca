#include "align/resample.h"

#include <gtest/gtest.h>

#include <opencv2/core.hpp>

namespace formtally {
namespace {

// Lines shorter than eight take the plain path, so samples made one by one check the vector paths.
TEST(Resample, ALineEqualsItsSamplesTakenOneByOne) {
  cv::RNG random(1);
  cv::Mat picture(200, 200, CV_8U);
  random.fill(picture, cv::RNG::UNIFORM, 0, 256);
  const auto exact = [&](int low, int high) {
    return static_cast<float>(random.uniform(low * 256, high * 256)) / 256;
  };
  for (int trial = 0; trial < 3000; ++trial) {
    const cv::Point2f from(exact(-5, 205), exact(-5, 205));
    const cv::Point2f step(exact(-3, 3), exact(-2, 2) / (trial % 2 == 0 ? 1.0F : 8.0F));
    std::vector<uchar> line(27);
    std::vector<uchar> singly(line.size());
    resample_line(picture, from, step, line, 7);
    for (size_t k = 0; k < line.size(); ++k)
      resample_line(picture, from + step * static_cast<float>(k), step, {&singly[k], 1}, 7);
    ASSERT_EQ(line, singly) << from << step;
  }
}

TEST(Resample, MixesTheFourPixelsAround) {
  const cv::Mat picture = (cv::Mat_<uchar>(2, 2) << 0, 100, 200, 100);
  std::vector<uchar> line(2);
  resample_line(picture, {0.5, 0.25}, {1, 0}, line, 7);
  EXPECT_EQ(line, (std::vector<uchar>{75, 7}));
}

}  // namespace
}  // namespace formtally
