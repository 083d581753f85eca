#include "fields/number_field.h"

#include <algorithm>
#include <map>
#include <opencv2/imgproc.hpp>

#include "align/sheet.h"
#include "fields/digit_net.h"

namespace formtally {
namespace {

constexpr double kSureConfidence = 0.8;  // Out of reach if one of the four looks disagrees.
constexpr double kBeyondDoubt = 0.99;
constexpr double kSuggestConfidence = 0.4;
constexpr double kWidestDigit = 1.45;  // Of its height.
constexpr double kOnLineMm = 0.7;
constexpr double kWidestNumberMm = 40;  // Anything wider is words, and not worth the network's time.

const DigitNet& trained_net() {
  static constexpr char kWeights[] =
#include "digit_weights.inc"
      ;
  static const DigitNet net = DigitNet::from_bytes({kWeights, sizeof kWeights - 1});
  return net;
}

// The columns that hold the number. A blank that was computed from filled sheets may have kept a digit
// that most of them share, which is then not added ink, so the sheet's own ink is looked at as well.
cv::Range number_columns(const FieldPlace& line, const Writing& writing, const cv::Mat& ink, int pen) {
  const cv::Rect band =
      field_pixels({line.at.x, line.at.bottom() - 2.6, line.at.width, 1.4}) & cv::Rect({}, ink.size());
  cv::Rect box = writing.box;
  if (!band.empty()) box |= cv::boundingRect(ink(band) > pen / 2.0) + band.tl();
  return {box.x, box.br().x};
}

// The network was trained on writing whose top is in the strip's first rows.
cv::Mat_<float> number_strip(const FieldPlace& line, const Writing& writing, const cv::Mat& ink,
                             cv::Size2d zoom) {
  constexpr double kTopRow = 3;
  constexpr double kMostPixelsPerMm = 5.6;
  constexpr int kMargin = 6;
  constexpr double kShowThrough = 0.12;  // Of the pen's darkness.
  const double line_y = line.at.bottom() * kWorkPxPerMm - 1;
  const cv::Size2d scale = zoom * std::min((kStripLineRow - kTopRow) / std::max(line_y - writing.box.y, 1.0),
                                           kMostPixelsPerMm / kWorkPxPerMm);
  const int pen = pen_darkness(writing, ink);
  const cv::Range columns = number_columns(line, writing, ink, pen);
  const int width =
      (cvCeil(columns.size() * scale.width) + 2 * kMargin + kFrameWidth - 1) / kFrameWidth * kFrameWidth;

  const cv::Point2d centre((columns.start + columns.end - 1) / 2.0,
                           line_y + (kStripHeight / 2.0 - kStripLineRow - 0.5) / scale.height);
  cv::Mat cut;
  cv::getRectSubPix(ink, {cvRound(width / scale.width), cvRound(kStripHeight / scale.height)}, centre, cut,
                    CV_32F);
  // The label beside the line is left out.
  const cv::Rect own = field_pixels(line.at) | writing.box;
  const int first_column = cvRound(centre.x - (cut.cols - 1) / 2.0);
  cut.colRange(0, std::clamp(own.x - 1 - first_column, 0, cut.cols)) = 0;
  cut.colRange(std::clamp(own.br().x + 1 - first_column, 0, cut.cols), cut.cols) = 0;
  cv::Mat_<float> strip;
  cv::resize(cut, strip, {width, kStripHeight}, 0, 0, cv::INTER_AREA);
  for (float& value : strip)
    value = static_cast<float>(std::clamp((value / pen - kShowThrough) / (1 - kShowThrough), 0.0, 1.0));
  return strip;
}

// Unless the first look is beyond doubt, the number is looked at in other proportions too. A true reading
// holds up under them, and a chance one does not.
StripReading best_reading(const FieldPlace& line, const Writing& writing, const cv::Mat& ink) {
  const std::array<cv::Size2d, 4> zooms{{{1, 1}, {0.82, 0.85}, {1.15, 0.92}, {0.85, 1.05}}};
  std::map<std::string, double> support;
  for (const cv::Size2d& zoom : zooms) {
    StripReading read =
        likeliest_reading(frame_odds(trained_net().run(number_strip(line, writing, ink, zoom))));
    if (support.empty() && read.confidence >= kBeyondDoubt) return read;
    support[read.text] += read.confidence / zooms.size();
  }
  const auto best = std::max_element(support.begin(), support.end(),
                                     [](const auto& a, const auto& b) { return a.second < b.second; });
  return {best->first, best->second};
}

}  // namespace

FieldReading read_number(const FieldPlace& line, const Writing& writing, const cv::Mat& ink) {
  FieldReading reading{.name = line.name, .filled = writing.is_substantial};
  if (!reading.filled || field_box(writing.box).width > kWidestNumberMm) return reading;
  StripReading read = best_reading(line, writing, ink);
  if (read.text.empty() || read.text.size() > 2 || read.text.find('?') != std::string::npos) return reading;
  // The network can take two like digits that touch for one.
  const bool too_wide = read.text.size() == 1 && writing.box.width > kWidestDigit * writing.box.height;
  // A 2 whose foot is lost in the printed line leaves a 7.
  const bool on_line = field_box(writing.box).bottom() > line.at.bottom() - kOnLineMm;
  const double needed = on_line && read.text.find('7') != std::string::npos ? kBeyondDoubt : kSureConfidence;
  if (read.text.size() == 2 && read.text[0] == '0') read.text.erase(0, 1);
  if (read.confidence >= needed && !too_wide) {
    reading.value = read.text;
  } else if (read.confidence >= kSuggestConfidence) {
    reading.suggestion = read.text;
  }
  return reading;
}

}  // namespace formtally
