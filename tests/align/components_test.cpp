#include "align/components.h"

#include <gtest/gtest.h>

#include <opencv2/imgproc.hpp>

namespace formtally {
namespace {

TEST(Components, AgreeWithOpenCvOnRandomMasks) {
  cv::RNG random(1);
  for (int trial = 0; trial < 200; ++trial) {
    cv::Mat noise(random.uniform(1, 30), random.uniform(1, 30), CV_8U);
    random.fill(noise, cv::RNG::UNIFORM, 0, 256);
    const cv::Mat mask = noise > random.uniform(0, 256);
    cv::Mat_<int> labels;
    cv::Mat_<int> stats;
    cv::Mat_<double> centres;
    const int count = cv::connectedComponentsWithStats(mask, labels, stats, centres);

    const std::vector<Component> components = components_of(mask);
    ASSERT_EQ(std::ssize(components), count - 1);
    for (const Component& component : components) {
      const int label = labels(component.runs[0].tl());
      const cv::Mat expected = labels == label;
      cv::Mat painted = cv::Mat::zeros(mask.size(), CV_8U);
      component.paint(painted);
      ASSERT_EQ(cv::countNonZero(painted != expected), 0);
      ASSERT_EQ(component.at, cv::Rect(stats(label, 0), stats(label, 1), stats(label, 2), stats(label, 3)));
      ASSERT_EQ(component.area, cv::countNonZero(expected));
      ASSERT_EQ(component.shared_with(noise > 200), cv::countNonZero(expected & (noise > 200)));
      ASSERT_LT(cv::norm(component.centre() - cv::Point2d(centres(label, 0), centres(label, 1))), 1e-9);
    }
  }
}

}  // namespace
}  // namespace formtally
