#include "learn/masks.h"

#include <gtest/gtest.h>

#include <opencv2/imgproc.hpp>

namespace formtally {
namespace {

TEST(Masks, LongKernelsGiveWhatOpenCvGivesInOneStep) {
  cv::RNG random(1);
  for (int trial = 0; trial < 60; ++trial) {
    cv::Mat noise(random.uniform(1, 200), random.uniform(1, 200), CV_16U);
    random.fill(noise, cv::RNG::UNIFORM, 0, 4000);
    const cv::Size reach(random.uniform(0, 70), trial % 2 == 0 ? 0 : random.uniform(0, 70));
    const cv::Size block = reach * 2 + cv::Size(1, 1);
    cv::Mat spread, runs;
    cv::dilate(noise == 0, spread, cv::Mat::ones(block, CV_8U));
    cv::morphologyEx(noise != 0, runs, cv::MORPH_OPEN, cv::Mat::ones(block, CV_8U));
    ASSERT_EQ(cv::countNonZero(spread_mask(noise == 0, reach.width, reach.height) != spread), 0) << trial;
    ASSERT_EQ(cv::countNonZero(runs_in(noise != 0, block) != runs), 0) << trial;
  }
}

}  // namespace
}  // namespace formtally
