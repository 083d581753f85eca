#include "base/statistics.h"

#include <gtest/gtest.h>

#include <cmath>

namespace formtally {
namespace {

TEST(BinomialInterval, MatchesTheBetaQuantiles) {
  EXPECT_NEAR(binomial_interval(5, 10).low, 0.187086, 1e-6);
  EXPECT_NEAR(binomial_interval(5, 10).high, 0.812914, 1e-6);
  EXPECT_NEAR(binomial_interval(1, 10).low, 0.002529, 1e-6);
  EXPECT_NEAR(binomial_interval(1, 10).high, 0.445016, 1e-6);
}

TEST(BinomialInterval, HasAClosedFormAtTheEnds) {
  for (const int trials : {1, 30, 30'000, 5'000'000}) {
    const double bound = std::pow(0.025, 1.0 / trials);
    EXPECT_EQ(binomial_interval(0, trials).low, 0);
    EXPECT_NEAR(binomial_interval(0, trials).high, 1 - bound, 1e-12);
    EXPECT_NEAR(binomial_interval(trials, trials).low, bound, 1e-12);
    EXPECT_EQ(binomial_interval(trials, trials).high, 1);
  }
}

TEST(BinomialInterval, NearsTheNormalIntervalInALargeSample) {
  EXPECT_NEAR(binomial_interval(500'000, 1'000'000).high, 0.5 + 1.96 * 0.0005, 2e-6);
}

TEST(BinomialInterval, SaysNothingWithoutTrials) {
  EXPECT_EQ(binomial_interval(0, 0).low, 0);
  EXPECT_EQ(binomial_interval(0, 0).high, 1);
}

}  // namespace
}  // namespace formtally
