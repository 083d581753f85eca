#pragma once

#include <array>
#include <opencv2/core/mat.hpp>
#include <string>
#include <string_view>
#include <vector>

// A small convolutional network that reads a strip of paper around a printed line, left to right. It sees
// the line and the rows above and below, and has learned to leave them out, so that digits which touch
// them or each other need no cutting apart. tools/digits trains it.
namespace formtally {

// A strip is ink from 0 to 1, this tall, and a multiple of kFrameWidth wide.
constexpr int kStripHeight = 32;
constexpr int kStripLineRow = 25;  // Where its printed line lies.
constexpr int kFrameWidth = 4;     // The network names a symbol for each frame.

// Symbols 0 to 9 are the digits.
constexpr int kNotADigit = 10;  // A scribble, a tick, a cancelled digit.
constexpr int kNoSymbol = 11;
constexpr int kSymbols = 12;

// Rows of columns of channels.
struct Tensor {
  Tensor() = default;
  Tensor(int row_count, int column_count, int channel_count)
      : rows(row_count),
        columns(column_count),
        channels(channel_count),
        values(static_cast<size_t>(rows) * columns * channels) {}

  float* at(int row, int column) { return values.data() + (row * columns + column) * channels; }
  const float* at(int row, int column) const { return values.data() + (row * columns + column) * channels; }

  int rows = 0;
  int columns = 0;
  int channels = 0;
  std::vector<float> values;
};

// A convolution, then the largest of each pool and, but for the last layer, nothing below 0.
struct LayerShape {
  cv::Size kernel;
  cv::Size padding;
  int inputs = 0;
  int outputs = 0;
  cv::Size pool;
};

struct NetLayer {
  LayerShape shape;
  std::vector<float> weights;  // By kernel row, kernel column, input and output; then each output's bias.
};

// What a layer computed on the way, which training needs.
struct LayerTrace {
  Tensor padded_input;
  Tensor convolved;
  Tensor output;
};

using FrameOdds = std::array<double, kSymbols>;  // They add up to 1.

struct DigitNet {
  DigitNet();  // All weights 0.

  // Each weight takes a byte. Throws std::invalid_argument for the bytes of another shape of network.
  static DigitNet from_bytes(std::string_view bytes);
  std::string to_bytes() const;

  std::vector<LayerTrace> run(const cv::Mat_<float>& strip) const;

  std::vector<NetLayer> layers;
};

std::vector<FrameOdds> frame_odds(const std::vector<LayerTrace>& traces);

struct StripReading {
  std::string text;       // Digits, and '?' for what is none.
  double confidence = 0;  // The chance that the network gives to exactly this text.
};

StripReading likeliest_reading(const std::vector<FrameOdds>& frames);

// Connectionist temporal classification: a text is spelled by frames in which each symbol may repeat and
// kNoSymbol may fill in. Place 2i + 1 is symbol i, and the even places are the gaps. For each frame and
// place, this gives the chance of the frames up to there and of being at that place.
std::vector<std::vector<double>> spelling_odds(const std::vector<FrameOdds>& frames,
                                               const std::vector<int>& symbols);

}  // namespace formtally
