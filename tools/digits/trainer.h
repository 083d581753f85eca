#pragma once

#include <vector>

#include "digits/scene.h"
#include "fields/digit_net.h"

namespace formtally::digits {

// Gradient descent with Adam's step sizes.
class Trainer {
 public:
  explicit Trainer(cv::RNG& random);

  // Adds the scene's gradient to the batch, and returns its loss.
  double study(const Scene& scene);

  // Moves the weights by the batch, and starts another.
  void step(double rate);

  const DigitNet& net() const { return net_; }

 private:
  Tensor back_through(size_t index, const LayerTrace& trace, const Tensor& gradient);
  void transpose_weights();

  DigitNet net_;
  // These hold one number for each weight.
  DigitNet transposed_;
  DigitNet gradient_;
  DigitNet mean_;
  DigitNet mean_square_;
  int steps_ = 0;
};

}  // namespace formtally::digits
