#include "fields/field_ink.h"

#include <algorithm>
#include <climits>
#include <opencv2/imgproc.hpp>

#include "align/sheet.h"
#include "base/quantile.h"

namespace formtally {
namespace {

constexpr double kOverhangMm = 3;        // People start before their line and run past its end.
constexpr double kAscentMm = 9;          // The tallest writing.
constexpr double kDescentMm = 2.5;       // The tail of a g.
constexpr double kLineMarginMm = 0.6;    // Ink this near the printed line may be the line, printed bolder.
constexpr double kSpeckMm = 0.9;         // Dust is smaller than this both ways.
constexpr double kLeastWritingMm = 1.4;  // The height of a small typed letter.

// From the line up to the line above, if that is near, and down to the tails of letters.
Box reach_of(const FieldPlace& line, const LayoutPage& page) {
  const Box& at = line.at;
  double top = at.bottom() - std::max(kAscentMm, at.height);
  double bottom = at.bottom() + kDescentMm;
  for (const FieldPlace& other : page.fields) {
    if (other.kind == FieldKind::checkbox || other.at.x >= at.right() || other.at.right() <= at.x) continue;
    const double drop = other.at.bottom() - at.bottom();
    if (drop < -1) top = std::max(top, other.at.bottom());
    if (drop > 1 && drop < kAscentMm) bottom = at.bottom();
  }
  return {at.x - kOverhangMm, top, at.width + 2 * kOverhangMm, bottom - top};
}

// A stroke that touches a printed line comes with slivers of it, far to either side.
void drop_slivers(std::vector<cv::Point>& pixels, const cv::Rect& core) {
  constexpr int kTailPixels = 6;
  int left = INT_MAX;
  int right = 0;
  for (const cv::Point p : pixels) {
    if (p.y < core.y || p.y >= core.br().y) continue;
    left = std::min(left, p.x);
    right = std::max(right, p.x);
  }
  std::erase_if(pixels, [&](cv::Point p) { return p.x < left - kTailPixels || p.x > right + kTailPixels; });
}

}  // namespace

cv::Rect field_pixels(const Box& box) {
  return {cv::Point(cvRound(box.x * kWorkPxPerMm), cvRound(box.y * kWorkPxPerMm)),
          cv::Point(cvRound(box.right() * kWorkPxPerMm), cvRound(box.bottom() * kWorkPxPerMm))};
}

Box field_box(const cv::Rect& pixels) {
  return {pixels.x / kWorkPxPerMm, pixels.y / kWorkPxPerMm, pixels.width / kWorkPxPerMm,
          pixels.height / kWorkPxPerMm};
}

double square_mm_of(size_t pixels) { return static_cast<double>(pixels) / (kWorkPxPerMm * kWorkPxPerMm); }

Writing writing_on(const FieldPlace& line, const AddedInk& added, const LayoutPage& page) {
  const Box reach_box = reach_of(line, page);
  const cv::Rect reach = field_pixels(reach_box);
  const double top = std::max(line.at.y, reach_box.y) + kLineMarginMm;
  const cv::Rect core = field_pixels({line.at.x, top, line.at.width, line.at.bottom() - kLineMarginMm - top});
  Writing writing;
  for (const Trace& trace : added.traces) {
    if ((trace.box & core).empty()) continue;
    std::vector<cv::Point> inside;
    std::copy_if(trace.pixels.begin(), trace.pixels.end(), std::back_inserter(inside),
                 [&](cv::Point p) { return reach.contains(p); });
    drop_slivers(inside, core);
    const cv::Rect box = cv::boundingRect(inside);
    if (std::max(box.width, box.height) < kSpeckMm * kWorkPxPerMm || (box & core).empty()) continue;
    writing.pixels.insert(writing.pixels.end(), inside.begin(), inside.end());
    writing.box |= box;
    // A dash is an entry too.
    const bool mostly_here = 2 * inside.size() > trace.pixels.size();
    writing.is_substantial |= (box & core).height >= kLeastWritingMm * kWorkPxPerMm ||
                              (mostly_here && box.width >= 2 * kLeastWritingMm * kWorkPxPerMm);
  }
  return writing;
}

int pen_darkness(const Writing& writing, const cv::Mat& ink) {
  std::vector<int> levels;
  levels.reserve(writing.pixels.size());
  for (const cv::Point p : writing.pixels) levels.push_back(ink.at<uchar>(p));
  return levels.empty() ? 255 : std::max(1, quantile(levels, 0.75));
}

}  // namespace formtally
