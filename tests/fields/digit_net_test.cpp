#include "fields/digit_net.h"

#include <gtest/gtest.h>

#include <opencv2/core.hpp>

#include "fields/matrix.h"

namespace formtally {
namespace {

FrameOdds frame_of(int symbol, double odds) {
  FrameOdds frame{};
  frame[kNoSymbol] = 1 - odds;
  frame[symbol] += odds;
  return frame;
}

TEST(DigitNet, ConfidenceAddsUpEveryWayToSpellTheText) {
  const StripReading one = likeliest_reading({frame_of(7, 0.6), frame_of(7, 0.7)});
  EXPECT_EQ(one.text, "7");
  EXPECT_NEAR(one.confidence, 1 - 0.4 * 0.3, 1e-12);
  const StripReading two = likeliest_reading({frame_of(1, 1), frame_of(1, 0.2), frame_of(1, 1)});
  EXPECT_EQ(two.text, "11");
  EXPECT_NEAR(two.confidence, 0.8, 1e-12);
}

TEST(DigitNet, WeightsSurviveBeingStored) {
  DigitNet net;
  cv::RNG random(1);
  for (NetLayer& layer : net.layers) random.fill(layer.weights, cv::RNG::UNIFORM, -0.5, 0.5);
  const DigitNet stored = DigitNet::from_bytes(net.to_bytes());
  for (size_t i = 0; i < net.layers.size(); ++i) {
    EXPECT_LT(cv::norm(net.layers[i].weights, stored.layers[i].weights, cv::NORM_INF), 0.0025);
  }
  EXPECT_THROW(DigitNet::from_bytes("short"), std::invalid_argument);
}

TEST(Matrix, ProductsMatchOpenCvsAtAnyHeight) {
  cv::RNG random(1);
  for (int rows = 1; rows <= 13; ++rows) {
    cv::Mat_<float> a(5, rows);
    cv::Mat_<float> b(5, 2 * kMatrixLanes);
    cv::Mat_<float> sum(rows, b.cols, 1.0F);
    random.fill(a, cv::RNG::UNIFORM, -1, 1);
    random.fill(b, cv::RNG::UNIFORM, -1, 1);
    add_product({a[0], rows, 5, 1, rows}, {b[0], 5, b.cols, b.cols}, sum[0], sum.cols);
    EXPECT_LT(cv::norm(sum, cv::Mat(a.t() * b) + 1, cv::NORM_INF), 1e-5) << rows;
  }
}

}  // namespace
}  // namespace formtally
