#include "marks/underline.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <utility>

#include "base/quantile.h"
#include "marks/pixels.h"

namespace formtally {
namespace {

constexpr double kShortestLineMm = 9;
constexpr double kTallestWithLettersMm = 6.5;
// A hand-drawn line bows, so its height is taken anew every few letters.
constexpr double kSpanMm = 3;
constexpr double kHalfBreadthMm = 0.6;
constexpr double kLeastOnLine = 0.88;
// So much ink off the line within two spans is a mark that the line runs into, however long that is.
constexpr double kMostOffLineMm2 = 1.1;

bool is_clear_of_print(cv::Point pixel, const Masking& masking) {
  return std::ranges::none_of(kNeighbours, [&](cv::Point step) { return masking.hides(pixel + step); });
}

}  // namespace

std::optional<Trace> line_without_letters(const Trace& trace, const Masking& masking) {
  if (trace.box.width < work_px(kShortestLineMm) || trace.box.height > work_px(kTallestWithLettersMm))
    return std::nullopt;
  const int span = work_px(kSpanMm);
  const int reach = work_px(kHalfBreadthMm);
  const auto span_of = [&](cv::Point p) { return static_cast<size_t>((p.x - trace.box.x) / span); };
  std::vector<std::vector<int>> clear_rows(trace.box.width / span + 1);
  for (const cv::Point p : trace.pixels) {
    if (is_clear_of_print(p, masking)) clear_rows[span_of(p)].push_back(p.y);
  }
  std::vector<std::optional<int>> heights(clear_rows.size());
  std::optional<int> last;
  double clear = 0;
  double on_line = 0;
  double off_before = 0;
  for (size_t k = 0; k < heights.size(); ++k) {
    std::vector<int>& rows = clear_rows[k];
    clear += static_cast<double>(rows.size());
    if (std::ssize(rows) < span / 2) continue;
    const int height = quantile(rows, 0.5);
    if (last && std::abs(height - *last) > reach) return std::nullopt;
    heights[k] = last = height;
    const auto off =
        static_cast<double>(std::ranges::count_if(rows, [&](int y) { return std::abs(y - height) > reach; }));
    if (off + std::exchange(off_before, off) > kMostOffLineMm2 * kWorkPxPerMm * kWorkPxPerMm)
      return std::nullopt;
    on_line += static_cast<double>(rows.size()) - off;
  }
  const auto unseen = static_cast<size_t>(std::ranges::count(heights, std::optional<int>()));
  if (on_line < kLeastOnLine * clear || unseen * 5 > heights.size() * 2) return std::nullopt;

  // Where print hides the line, it runs on level.
  for (size_t k = heights.size(); k-- > 0;) last = heights[k] = heights[k] ? heights[k] : last;
  Trace line{.darkness = trace.darkness};
  std::ranges::copy_if(trace.pixels, std::back_inserter(line.pixels),
                       [&](cv::Point p) { return std::abs(p.y - heights[span_of(p)].value_or(0)) <= reach; });
  line.box = cv::boundingRect(line.pixels);
  return line;
}

}  // namespace formtally
