#include "learn/marker_shapes.h"

#include <opencv2/imgproc.hpp>

#include "base/text.h"
#include "learn/ocr.h"
#include "learn/page_units.h"
#include "learn/phrase.h"

namespace formtally {
namespace {

// Enough for both 0 and the letter O printed in its place.
constexpr size_t kSamplesOfAShape = 8;
constexpr double kSampleMargin = 0.25;
// Two prints of one digit correlate at 0.85 or more, and two different digits at 0.7 or less.
constexpr double kSameShape = 0.78;
constexpr double kClearLead = 0.08;
// How far a marker may be from where its row and column put it.
constexpr double kMarkerPlay = 0.7;

// Blurred, so that a shift of a pixel matters little. What lies off the page has no ink.
cv::Mat soft_ink(const cv::Mat& ink, const Box& area) {
  cv::Mat cut;
  const cv::Size size(layout_px(area.width), layout_px(area.height));
  const cv::Matx23d shift(1, 0, -layout_px(area.x), 0, 1, -layout_px(area.y));
  cv::warpAffine(ink, cut, shift, size, cv::INTER_NEAREST);
  cut.convertTo(cut, CV_32F, 1.0 / 255);
  cv::GaussianBlur(cut, cut, {}, 1);
  return cut;
}

}  // namespace

void MarkerShapes::add(const std::string& name, const PrintedPage& page, const Box& at) {
  std::vector<Sample>& samples = samples_[name];
  if (samples.size() < kSamplesOfAShape) samples.push_back({soft_ink(page.ink, at.grown(kSampleMargin)), at});
}

std::string MarkerShapes::name_of(const PrintedPage& page, const Box& glyph) const {
  std::string best;
  double first = 0, second = 0;
  for (const auto& entry : samples_) {
    const double likeness = fit(entry.first, page, {glyph.centre().x, glyph.bottom()}).likeness;
    second = std::max(second, std::min(first, likeness));
    if (likeness > first) best = entry.first;
    first = std::max(first, likeness);
  }
  return first >= kSameShape && first - second >= kClearLead ? best : "";
}

ShapeFit MarkerShapes::fit(const std::string& name, const PrintedPage& page, Point foot) const {
  ShapeFit best;
  double best_score = -1;
  const auto found = samples_.find(name);
  if (found == samples_.end()) return best;
  for (const Sample& sample : found->second) {
    const Box expected{foot.x - sample.size.width / 2, foot.y - sample.size.height, sample.size.width,
                       sample.size.height};
    const cv::Mat around = soft_ink(page.ink, expected.grown(kSampleMargin + kMarkerPlay));
    cv::Mat core, near, covered, likeness;
    cv::threshold(sample.ink, core, 0.5, 1, cv::THRESH_BINARY);
    cv::threshold(around, near, 0.25, 1, cv::THRESH_BINARY);
    cv::matchTemplate(near, core / std::max(1.0, cv::sum(core)[0]), covered, cv::TM_CCORR);
    cv::matchTemplate(around, sample.ink, likeness, cv::TM_CCOEFF_NORMED);
    for (int y = 0; y < covered.rows; ++y) {
      for (int x = 0; x < covered.cols; ++x) {
        const Point off{x / kLayoutPxPerMm - kMarkerPlay, y / kLayoutPxPerMm - kMarkerPlay};
        // Under a blot every place fits alike, and the expected one is kept.
        const double score =
            covered.at<float>(y, x) + 0.5 * likeness.at<float>(y, x) - 0.1 * std::hypot(off.x, off.y);
        if (score <= best_score) continue;
        best_score = score;
        best = {{expected.x + off.x, expected.y + off.y, expected.width, expected.height},
                covered.at<float>(y, x),
                likeness.at<float>(y, x)};
      }
    }
  }
  return best;
}

std::string read_digits(const MarkerColumn& column, const PrintedPage& page) {
  std::vector<Box> glyphs;
  for (const Marker& marker : column) {
    if (!marker.digit.empty()) glyphs.push_back(marker.digit);
  }
  std::string read = read_lone_glyphs(page.text, glyphs);
  std::erase_if(read, [](unsigned char c) { return !std::isalnum(c) && c != '|'; });
  return read.size() == glyphs.size() ? read : "";
}

bool take_if_in_order(MarkerColumn& column, const std::string& digits,
                      const std::vector<std::string>& values) {
  if (digits.size() < 2) return false;
  MarkerColumn named = column;
  auto value = values.begin();
  auto digit = digits.begin();
  for (Marker& marker : named) {
    if (marker.digit.empty()) continue;
    const char read = *digit++;
    value = std::find_if(value, values.end(), [&](const std::string& wanted) {
      return wanted == std::string(1, as_digit(read)) ||
             lower_case(wanted) == lower_case(std::string(1, read));
    });
    if (value == values.end()) return false;
    marker.value = *value++;
  }
  column = std::move(named);
  return true;
}

}  // namespace formtally
