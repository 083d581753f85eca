#include "fields/box_field.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "align/sheet.h"
#include "fields/field_ink.h"

namespace formtally {
namespace {

constexpr double kDotMm = 1.2;   // A mark is longer than this.
constexpr double kBesideMm = 1;  // A mark that misses the box by more is not meant for it.
constexpr double kRingMm = 4;    // How far from a box a circle around it may run.
constexpr double kBoxEdgeMm =
    0.7;  // Ink this near the printed frame may be the frame, a little out of place.

enum class BoxVerdict { empty, doubtful, marked };

size_t pixels_within(const Trace& trace, const Box& box) {
  const cv::Rect area = field_pixels(box);
  return std::count_if(trace.pixels.begin(), trace.pixels.end(),
                       [&](cv::Point p) { return area.contains(p); });
}

bool runs_inside(const Trace& trace, const Box& box) {
  return pixels_within(trace, box.grown(-std::min(kBoxEdgeMm, box.width / 4))) >= 2;
}

bool encircles(const Trace& trace, const Box& box) {
  constexpr int kSectors = 12;
  const cv::Rect ring = field_pixels(box.grown(kRingMm));
  const cv::Rect frame = field_pixels(box.grown(kBoxEdgeMm / 2));
  const cv::Point2d centre = cv::Point2d(box.centre().x, box.centre().y) * kWorkPxPerMm;
  std::bitset<kSectors> sectors;
  for (const cv::Point p : trace.pixels) {
    if (ring.contains(p) && !frame.contains(p))
      sectors.set(static_cast<int>(cv::fastAtan2(p.y - centre.y, p.x - centre.x) * kSectors / 360) %
                  kSectors);
  }
  return sectors.count() >= kSectors - 2;
}

bool is_marked_by(const Trace& trace, const Box& box) {
  return runs_inside(trace, box) || encircles(trace, box);
}

// A tick belongs where its lowest point is, though its tail may cross a box further up.
bool starts_in_another_box(const Trace& trace, const FieldPlace& box, const LayoutPage& page) {
  const cv::Point lowest = *std::max_element(trace.pixels.begin(), trace.pixels.end(),
                                             [](cv::Point a, cv::Point b) { return a.y < b.y; });
  const auto distance = [&](const Box& at) {
    return std::hypot(at.centre().x - lowest.x / kWorkPxPerMm, at.centre().y - lowest.y / kWorkPxPerMm);
  };
  return std::any_of(page.fields.begin(), page.fields.end(), [&](const FieldPlace& other) {
    return other.kind == FieldKind::checkbox && distance(other.at) < distance(box.at) &&
           is_marked_by(trace, other.at);
  });
}

BoxVerdict judge_trace(const Trace& trace, const FieldPlace& box, const LayoutPage& page) {
  const Box extent = field_box(trace.box);
  const double length = std::max(extent.width, extent.height);
  if (length < kDotMm || (trace.box & field_pixels(box.at.grown(kRingMm))).empty()) return BoxVerdict::empty;
  const bool inside = runs_inside(trace, box.at);
  const bool near = pixels_within(trace, box.at.grown(kBesideMm)) > 0;
  const bool around = encircles(trace, box.at);
  if (!near && !around) return BoxVerdict::empty;
  if (starts_in_another_box(trace, box, page)) return inside ? BoxVerdict::doubtful : BoxVerdict::empty;
  // A line that strikes out the whole section, or a fold, passes through boxes too.
  if (length > 6 * box.at.width) return inside || around ? BoxVerdict::doubtful : BoxVerdict::empty;
  if (inside || around) return BoxVerdict::marked;
  const bool marks_another =
      std::any_of(page.fields.begin(), page.fields.end(), [&](const FieldPlace& other) {
        return other.kind == FieldKind::checkbox && is_marked_by(trace, other.at);
      });
  return !marks_another && std::min(extent.width, extent.height) >= kDotMm ? BoxVerdict::doubtful
                                                                           : BoxVerdict::empty;
}

// A blank that was computed from filled sheets may have kept a tick that nearly all of them have.
bool has_ink_in_its_middle(const Box& box, const cv::Mat& ink) {
  constexpr double kLeastSquareMm = 0.3;
  const cv::Rect middle = field_pixels(box.grown(-box.width * 0.3)) & cv::Rect({}, ink.size());
  return !middle.empty() && square_mm_of(cv::countNonZero(ink(middle) > 128)) >= kLeastSquareMm;
}

}  // namespace

FieldReading read_box(const FieldPlace& box, const AddedInk& added, const cv::Mat& ink,
                      const LayoutPage& page) {
  BoxVerdict verdict = has_ink_in_its_middle(box.at, ink) ? BoxVerdict::doubtful : BoxVerdict::empty;
  for (const Trace& trace : added.traces) verdict = std::max(verdict, judge_trace(trace, box, page));
  if (verdict == BoxVerdict::doubtful) return {.name = box.name, .filled = true};
  const bool marked = verdict == BoxVerdict::marked;
  return {.name = box.name, .filled = marked, .value = marked ? "true" : "false"};
}

}  // namespace formtally
