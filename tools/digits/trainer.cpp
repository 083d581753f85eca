#include "digits/trainer.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fields/matrix.h"

namespace formtally::digits {
namespace {

// Letting a symbol be named only near where it is makes the first steps far quicker.
std::vector<FrameOdds> near_their_places(std::vector<FrameOdds> frames, const Scene& scene) {
  constexpr double kReach = 1.3 * kFrameWidth;
  for (size_t x = 0; x < frames.size(); ++x) {
    FrameOdds allowed{};
    allowed[kNoSymbol] = frames[x][kNoSymbol] + 1e-12;
    for (size_t i = 0; i < scene.symbols.size(); ++i) {
      const int symbol = scene.symbols[i];
      if (std::abs((x + 0.5) * kFrameWidth - scene.centres[i]) <= kReach)
        allowed[symbol] = frames[x][symbol] + 1e-12;
    }
    frames[x] = allowed;
  }
  return frames;
}

// For each frame, the share of the right spellings that have each symbol there. Returns their chance.
double right_spellings(const std::vector<FrameOdds>& frames, const std::vector<int>& symbols,
                       std::vector<FrameOdds>& shares) {
  const auto ahead = spelling_odds(frames, symbols);
  const auto behind = spelling_odds({frames.rbegin(), frames.rend()}, {symbols.rbegin(), symbols.rend()});
  const size_t places = ahead[0].size();
  const double chance = ahead.back()[places - 1] + (places > 1 ? ahead.back()[places - 2] : 0);
  shares.assign(frames.size(), {});
  for (size_t x = 0; x < frames.size() && chance > 0; ++x) {
    for (size_t place = 0; place < places; ++place) {
      const int symbol = place % 2 == 0 ? kNoSymbol : symbols[place / 2];
      const double through = ahead[x][place] * behind[frames.size() - 1 - x][places - 1 - place];
      if (through > 0) shares[x][symbol] += through / frames[x][symbol] / chance;
    }
  }
  return chance;
}

Tensor unpooled(const Tensor& gradient, const LayerTrace& trace, cv::Size pool) {
  Tensor spread(trace.convolved.rows, trace.convolved.columns, trace.convolved.channels);
  for (int y = 0; y < spread.rows; ++y) {
    for (int x = 0; x < spread.columns; ++x) {
      const float* value = trace.convolved.at(y, x);
      const float* largest = trace.output.at(y / pool.height, x / pool.width);
      const float* from = gradient.at(y / pool.height, x / pool.width);
      float* to = spread.at(y, x);
      for (int c = 0; c < spread.channels; ++c) {
        const float passed = from[c];
        to[c] = value[c] == largest[c] ? passed : 0;
      }
    }
  }
  return spread;
}

Tensor unpadded(const Tensor& wide, cv::Size padding) {
  Tensor inner(wide.rows - 2 * padding.height, wide.columns - 2 * padding.width, wide.channels);
  for (int y = 0; y < inner.rows; ++y) {
    std::copy_n(wide.at(y + padding.height, padding.width), inner.columns * inner.channels, inner.at(y, 0));
  }
  return inner;
}

}  // namespace

Trainer::Trainer(cv::RNG& random) {
  for (NetLayer& layer : net_.layers) {
    const int inputs = layer.shape.kernel.area() * layer.shape.inputs;
    std::fill(layer.weights.begin(), layer.weights.end(), -0.01F);
    std::generate_n(layer.weights.begin(), inputs * layer.shape.outputs,
                    [&] { return random.gaussian(std::sqrt(1.5 / inputs)); });
  }
  transpose_weights();
}

double Trainer::study(const Scene& scene) {
  const std::vector<LayerTrace> traces = net_.run(scene.strip);
  const std::vector<FrameOdds> frames = frame_odds(traces);
  std::vector<FrameOdds> wanted;
  const double chance = right_spellings(near_their_places(frames, scene), scene.symbols, wanted);
  if (chance <= 0) return 0;  // Two like digits too close to be spelled.
  Tensor gradient(1, static_cast<int>(frames.size()), net_.layers.back().shape.outputs);
  for (int x = 0; x < gradient.columns; ++x) {
    for (int symbol = 0; symbol < kSymbols; ++symbol) {
      const double error = frames[x][symbol] - wanted[x][symbol];
      gradient.at(0, x)[symbol] =
          std::abs(error) < 1e-9 ? 0 : static_cast<float>(error);  // Denormals are slow.
    }
  }
  for (size_t i = traces.size(); i-- > 0;) {
    if (i + 1 < traces.size()) gradient = unpooled(gradient, traces[i], net_.layers[i].shape.pool);
    gradient = back_through(i, traces[i], gradient);
  }
  return -std::log(chance);
}

Tensor Trainer::back_through(size_t index, const LayerTrace& trace, const Tensor& gradient) {
  const LayerShape& shape = net_.layers[index].shape;
  const Tensor& input = trace.padded_input;
  const int span = shape.kernel.width * shape.inputs;
  float* weights = gradient_.layers[index].weights.data();
  float* bias = weights + shape.kernel.height * span * shape.outputs;
  Tensor below(input.rows, input.columns, input.channels);
  for (int y = 0; y < gradient.rows; ++y) {
    const StridedMatrix errors{gradient.at(y, 0), gradient.columns, shape.outputs, shape.outputs};
    for (int x = 0; x < gradient.columns; ++x) {
      std::transform(bias, bias + shape.outputs, gradient.at(y, x), bias, std::plus<>());
    }
    for (int row = 0; row < shape.kernel.height; ++row) {
      const int first = row * span * shape.outputs;
      add_product({input.at(y + row, 0), span, gradient.columns, 1, shape.inputs}, errors, weights + first,
                  shape.outputs);
      if (index == 0) continue;
      add_product(errors, {transposed_.layers[index].weights.data() + first, shape.outputs, span, span},
                  below.at(y + row, 0), shape.inputs);
    }
  }
  return unpadded(below, shape.padding);
}

void Trainer::step(double rate) {
  constexpr float kKeepMean = 0.9F;
  constexpr float kKeepSquare = 0.99F;
  constexpr double kDecay = 0.05;
  ++steps_;
  const auto stride = static_cast<float>(rate * std::sqrt(1 - std::pow(kKeepSquare, steps_)) /
                                         (1 - std::pow(kKeepMean, steps_)));
  const auto shrink = static_cast<float>(1 - rate * kDecay);
  for (size_t i = 0; i < net_.layers.size(); ++i) {
    std::vector<float>& weights = net_.layers[i].weights;
    float* gradients = gradient_.layers[i].weights.data();
    float* means = mean_.layers[i].weights.data();
    float* squares = mean_square_.layers[i].weights.data();
    for (size_t w = 0; w < weights.size(); ++w) {
      const float gradient = std::exchange(gradients[w], 0) + 1e-12F;  // Never a denormal.
      means[w] = kKeepMean * means[w] + (1 - kKeepMean) * gradient;
      squares[w] = kKeepSquare * squares[w] + (1 - kKeepSquare) * gradient * gradient;
      weights[w] = shrink * weights[w] - stride * means[w] / (std::sqrt(squares[w]) + 1e-6F);
    }
  }
  transpose_weights();
}

void Trainer::transpose_weights() {
  for (size_t i = 0; i < net_.layers.size(); ++i) {
    const LayerShape& shape = net_.layers[i].shape;
    const int span = shape.kernel.width * shape.inputs;
    for (int row = 0; row < shape.kernel.height; ++row) {
      const int first = row * span * shape.outputs;
      cv::transpose(cv::Mat(span, shape.outputs, CV_32F, net_.layers[i].weights.data() + first),
                    cv::Mat(shape.outputs, span, CV_32F, transposed_.layers[i].weights.data() + first));
    }
  }
}

}  // namespace formtally::digits
