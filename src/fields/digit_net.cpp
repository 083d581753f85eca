#include "fields/digit_net.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "fields/matrix.h"

namespace formtally {
namespace {

Tensor padded(const Tensor& input, cv::Size padding) {
  Tensor wide(input.rows + 2 * padding.height, input.columns + 2 * padding.width, input.channels);
  for (int y = 0; y < input.rows; ++y) {
    std::copy_n(input.at(y, 0), input.columns * input.channels, wide.at(y + padding.height, padding.width));
  }
  return wide;
}

Tensor convolved(const Tensor& input, const NetLayer& layer) {
  const LayerShape& shape = layer.shape;
  Tensor output(input.rows - shape.kernel.height + 1, input.columns - shape.kernel.width + 1, shape.outputs);
  const int span = shape.kernel.width * shape.inputs;
  const float* bias = layer.weights.data() + shape.kernel.height * span * shape.outputs;
  for (int y = 0; y < output.rows; ++y) {
    for (int x = 0; x < output.columns; ++x) std::copy_n(bias, shape.outputs, output.at(y, x));
    for (int row = 0; row < shape.kernel.height; ++row) {
      add_product({input.at(y + row, 0), output.columns, span, shape.inputs},
                  {layer.weights.data() + row * span * shape.outputs, span, shape.outputs, shape.outputs},
                  output.at(y, 0), shape.outputs);
    }
  }
  return output;
}

// A new Tensor holds zeros, so this cuts off what is negative too.
Tensor pooled(const Tensor& input, cv::Size pool) {
  Tensor output(input.rows / pool.height, input.columns / pool.width, input.channels);
  for (int y = 0; y < input.rows; ++y) {
    for (int x = 0; x < input.columns; ++x) {
      const float* from = input.at(y, x);
      float* to = output.at(y / pool.height, x / pool.width);
      for (int channel = 0; channel < input.channels; ++channel)
        to[channel] = std::max(to[channel], from[channel]);
    }
  }
  return output;
}

// A layer's weights are stored as signed bytes, after one byte that gives their step on a log scale.
float weight_step(unsigned char code) { return std::exp2(-static_cast<float>(code) / 16); }

}  // namespace

DigitNet::DigitNet() {
  const std::array<LayerShape, 5> shapes{{{{5, 5}, {2, 2}, 1, 16, {2, 2}},
                                          {{3, 3}, {1, 1}, 16, 32, {2, 2}},
                                          {{3, 3}, {1, 1}, 32, 48, {1, 2}},
                                          {{3, 4}, {1, 0}, 48, 128, {1, 1}},
                                          {{3, 1}, {1, 0}, 128, kMatrixLanes, {1, 1}}}};
  for (const LayerShape& shape : shapes) {
    layers.push_back({shape, std::vector<float>((shape.kernel.area() * shape.inputs + 1) * shape.outputs)});
  }
}

DigitNet DigitNet::from_bytes(std::string_view bytes) {
  DigitNet net;
  size_t expected = 0;
  for (const NetLayer& layer : net.layers) expected += 1 + layer.weights.size();
  if (bytes.size() != expected)
    throw std::invalid_argument("the digit weights do not fit the network; train it again");
  const char* next = bytes.data();
  for (NetLayer& layer : net.layers) {
    const float step = weight_step(*next++);
    for (float& weight : layer.weights) weight = step * static_cast<signed char>(*next++);
  }
  return net;
}

std::string DigitNet::to_bytes() const {
  std::string bytes;
  for (const NetLayer& layer : layers) {
    float largest = 0;
    for (const float weight : layer.weights) largest = std::max(largest, std::abs(weight));
    unsigned char code = 255;
    while (code > 0 && weight_step(code) * 127 < largest) --code;
    bytes += static_cast<char>(code);
    for (const float weight : layer.weights)
      bytes += static_cast<char>(std::lround(weight / weight_step(code)));
  }
  return bytes;
}

std::vector<LayerTrace> DigitNet::run(const cv::Mat_<float>& strip) const {
  CV_Assert(strip.rows == kStripHeight && strip.cols > 0 && strip.cols % kFrameWidth == 0);
  Tensor input(strip.rows, strip.cols, 1);
  for (int y = 0; y < strip.rows; ++y) std::copy_n(strip[y], strip.cols, input.at(y, 0));
  std::vector<LayerTrace> traces(layers.size());
  for (size_t i = 0; i < layers.size(); ++i) {
    LayerTrace& trace = traces[i];
    trace.padded_input = padded(i == 0 ? input : traces[i - 1].output, layers[i].shape.padding);
    trace.convolved = convolved(trace.padded_input, layers[i]);
    trace.output = i + 1 == layers.size() ? trace.convolved : pooled(trace.convolved, layers[i].shape.pool);
  }
  return traces;
}

std::vector<FrameOdds> frame_odds(const std::vector<LayerTrace>& traces) {
  const Tensor& scores = traces.back().output;
  std::vector<FrameOdds> frames(scores.columns);
  for (int x = 0; x < scores.columns; ++x) {
    const float* score = scores.at(0, x);
    const float highest = *std::max_element(score, score + kSymbols);
    double sum = 0;
    for (int symbol = 0; symbol < kSymbols; ++symbol)
      sum += frames[x][symbol] = std::exp(score[symbol] - highest);
    for (double& odds : frames[x]) odds /= sum;
  }
  return frames;
}

std::vector<std::vector<double>> spelling_odds(const std::vector<FrameOdds>& frames,
                                               const std::vector<int>& symbols) {
  std::vector<double> before(2 * symbols.size() + 1);
  before[0] = 1;
  std::vector<std::vector<double>> odds;
  for (const FrameOdds& frame : frames) {
    std::vector<double>& now = odds.emplace_back(before);
    for (size_t place = 0; place < now.size(); ++place) {
      const int symbol = place % 2 == 0 ? kNoSymbol : symbols[place / 2];
      if (place >= 1) now[place] += before[place - 1];
      if (place % 2 == 1 && place >= 3 && symbol != symbols[place / 2 - 1]) now[place] += before[place - 2];
      now[place] *= frame[symbol];
    }
    before = now;
  }
  return odds;
}

StripReading likeliest_reading(const std::vector<FrameOdds>& frames) {
  StripReading reading;
  std::vector<int> symbols;
  int previous = kNoSymbol;
  for (const FrameOdds& frame : frames) {
    const int symbol = static_cast<int>(std::max_element(frame.begin(), frame.end()) - frame.begin());
    if (symbol != kNoSymbol && symbol != previous) {
      symbols.push_back(symbol);
      reading.text += symbol == kNotADigit ? '?' : static_cast<char>('0' + symbol);
    }
    previous = symbol;
  }
  const std::vector<double> last = spelling_odds(frames, symbols).back();
  reading.confidence = last.back() + (symbols.empty() ? 0 : last[last.size() - 2]);
  return reading;
}

}  // namespace formtally
