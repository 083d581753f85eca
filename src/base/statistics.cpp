#include "base/statistics.h"

#include <cmath>

namespace formtally {
namespace {

constexpr double kTail = 0.025;
constexpr int kBisections = 60;            // Down to the precision of a double.
constexpr double kNegligibleTerm = 1e-17;  // Of the sum so far.

// lgamma() writes a global, so it is not safe in the review server's threads.
double log_factorial(double n) {
  int sign = 0;
  return ::lgamma_r(n + 1, &sign);
}

// The chance of `hits` or fewer, for a `rate` of at least hits / trials: the terms then only shrink.
double chance_of_at_most(std::int64_t hits, std::int64_t trials, double rate) {
  double term = std::exp(log_factorial(trials) - log_factorial(hits) - log_factorial(trials - hits) +
                         hits * std::log(rate) + (trials - hits) * std::log1p(-rate));
  double sum = term;
  for (std::int64_t k = hits; k > 0 && term > sum * kNegligibleTerm; --k) {
    term *= k * (1 - rate) / ((trials - k + 1) * rate);
    sum += term;
  }
  return sum;
}

double upper_bound_of_rate(std::int64_t hits, std::int64_t trials) {
  if (hits >= trials) return 1;
  double low = static_cast<double>(hits) / trials;
  double high = 1;
  for (int step = 0; step < kBisections; ++step) {
    const double middle = (low + high) / 2;
    (chance_of_at_most(hits, trials, middle) > kTail ? low : high) = middle;
  }
  return high;
}

}  // namespace

Interval binomial_interval(std::int64_t hits, std::int64_t trials) {
  return {1 - upper_bound_of_rate(trials - hits, trials), upper_bound_of_rate(hits, trials)};
}

}  // namespace formtally
