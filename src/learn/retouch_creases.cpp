#include "learn/retouch_creases.h"

#include "align/long_lines.h"
#include "learn/page_units.h"

namespace formtally {
namespace {

constexpr int kFaintestCrease = 16;
// From a smooth curve. A feeder's slip bends a streak.
constexpr double kFoldSlack = 0.5;
constexpr double kStreakSlack = 1.5;
// How far a pen's line may run beyond the items; and how much of a crease must show past that, in all and
// on each side.
constexpr double kPenOvershoot = 3;
constexpr double kLeastInMargins = 8;
constexpr double kLeastInAMargin = 2;
// Black and white scanning breaks a light line into dashes. Down the page, the sides of boxes would match
// that, so a streak must be nearly whole, or show more plainly in the margins.
constexpr double kLeastDashedCover = 0.35;
constexpr double kWholeCover = 0.93;
constexpr double kPlainInMargins = 18;
// The soft shadow beside a fold.
constexpr double kShadowReach = 1.6;
constexpr int kDarkestShadow = 26;

Box extent_of_items(const LayoutPage& page) {
  Box extent;
  for (const ItemPlace& item : page.items)
    extent = united(extent, united(item.heading, options_extent(item)));
  return extent;
}

// Works down a picture, in which the items take up the rows of `items`.
class CreaseTracer {
 public:
  CreaseTracer(cv::Mat darkness, cv::Range items, cv::Mat tone, cv::Mat alone)
      : darkness_(std::move(darkness)), items_(items), tone_(std::move(tone)), alone_(std::move(alone)) {}

  bool trace_all(bool level) {
    bool found = false;
    for (const LongLine& path : long_lines(darkness_, kFaintestCrease, kLeastDashedCover / 2)) {
      const LongLine line = without_detours(path, layout_px(level ? kFoldSlack : kStreakSlack));
      if (!runs_past_the_items(line, level)) continue;
      trace(line, level ? layout_px(kShadowReach) : 0);
      found = true;
    }
    return found;
  }

 private:
  bool runs_past_the_items(const LongLine& line, bool level) const {
    const double length = darkness_.rows / kLayoutPxPerMm;
    const double from = 1.0 * items_.start / darkness_.rows;
    const double to = 1.0 * items_.end / darkness_.rows;
    const double before = line.cover(0, from) * from * length;
    const double after = line.cover(to, 1) * (1 - to) * length;
    // Beside a darker digit, a streak is no longer thin.
    int inked = 0;
    for (int y = items_.start; y < items_.end; ++y)
      inked += run_at(darkness_, y, line.column_at(y), kFaintestCrease).empty() ? 0 : 1;
    const bool plain = level || inked > kWholeCover * items_.size() || before + after > kPlainInMargins;
    return plain && line.cover(from, to) > kLeastDashedCover && std::min(before, after) > kLeastInAMargin &&
           before + after > kLeastInMargins;
  }

  // Only the margins show for certain how dark and wide it is.
  std::pair<int, int> peak_and_width(const LongLine& line) const {
    std::vector<double> peaks, widths;
    for (int y = 0; y < darkness_.rows; ++y) {
      if (y >= items_.start && y < items_.end) continue;
      const cv::Range run = run_at(darkness_, y, line.column_at(y), kFaintestCrease);
      if (run.empty()) continue;
      const int peak = *std::max_element(darkness_.ptr(y) + run.start, darkness_.ptr(y) + run.end);
      peaks.push_back(peak);
      widths.push_back(run_at(darkness_, y, line.column_at(y), peak / 3).size());
    }
    return {cvRound(rank_value(peaks, 0.8)), std::min(cvRound(rank_value(widths, 0.75)), kLongLineReach)};
  }

  void trace(const LongLine& line, int shadow) {
    const auto [peak, width] = peak_and_width(line);
    const auto darkest = cv::saturate_cast<uchar>(peak * 7 / 4);
    for (int y = 0; y < darkness_.rows; ++y) {
      const int x = line.column_at(y);
      const auto raise = [&](cv::Mat& picture, int from, int to, uchar level) {
        for (int at = std::max(from, 0); at < std::min(to, picture.cols); ++at)
          picture.at<uchar>(y, at) = std::max(picture.at<uchar>(y, at), level);
      };
      raise(tone_, x - shadow, x + shadow, kDarkestShadow);
      const cv::Range run = run_at(darkness_, y, x, std::max(kFaintestCrease, peak / 3));
      const bool crossed = run.size() > width + 2;
      raise(tone_, crossed ? x - width / 2 : run.start - 1, crossed ? x + width / 2 + 1 : run.end + 1,
            darkest);
      if (!crossed) raise(alone_, run.start, run.end, 255);
    }
  }

  cv::Mat darkness_;
  cv::Range items_;
  cv::Mat tone_;
  cv::Mat alone_;
};

}  // namespace

Creases::Creases(const cv::Mat& darkness, const LayoutPage& page)
    : tone(cv::Mat::zeros(darkness.cols, darkness.rows, CV_8U)), alone(tone.clone()) {
  const cv::Rect items = layout_rect(extent_of_items(page).grown(kPenOvershoot), darkness);
  if (CreaseTracer(darkness.t(), {items.x, items.br().x}, tone, alone).trace_all(/*level=*/true)) {
    tone = tone.t();
    alone = alone.t();
  } else {
    tone = tone.reshape(1, darkness.rows);
    alone = alone.reshape(1, darkness.rows);
  }
  CreaseTracer(darkness, {items.y, items.br().y}, tone, alone).trace_all(/*level=*/false);
}

}  // namespace formtally
