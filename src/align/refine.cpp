#include "align/refine.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <queue>

#include "align/patches.h"
#include "align/surface.h"
#include "base/quantile.h"

namespace formtally {
namespace {

constexpr double kPatchPxPerMm = kWorkPxPerMm / 2;
// Search distances in patch pixels; lines are about 13 apart.
constexpr int kFirstReach = 5;
constexpr int kNextReach = 2;
constexpr float kLeastLikeness = 0.5F;
constexpr float kLeastDetail = 0.5F;

// The patches of a reference and where each was found.
struct PatchSearch {
  const std::vector<Patch>& patches;
  cv::Mat picture;
  cv::Mat_<int> patch_at;  // By node; -1 where the reference is bare.
  std::vector<PatchFind> finds;

  PatchSearch(const Reference& reference, const cv::Mat& half_ink)
      : patches(reference.patches()),
        picture(patch_picture(half_ink)),
        patch_at(mesh_size(reference.ink().size()), -1),
        finds(patches.size()) {
    for (size_t k = 0; k < patches.size(); ++k) patch_at(patches[k].node) = static_cast<int>(k);
  }

  bool found(size_t k) const {
    return finds[k].likeness >= kLeastLikeness && (!patches[k].lettered || finds[k].detail >= kLeastDetail);
  }

  void seek(size_t k, cv::Point2f expected, int reach) {
    const PatchFind find = seek_patch(patches[k], picture, expected, reach);
    if (find.likeness + find.detail > finds[k].likeness + finds[k].detail) finds[k] = find;
  }

  std::vector<int> around(cv::Point node, int columns, int rows) const {
    const cv::Rect block = cv::Rect(node.x - columns, node.y - rows, 2 * columns + 1, 2 * rows + 1) &
                           cv::Rect({}, patch_at.size());
    std::vector<int> near;
    for (int y = block.y; y < block.br().y; ++y) {
      for (int x = block.x; x < block.br().x; ++x) {
        if (patch_at(y, x) >= 0) near.push_back(patch_at(y, x));
      }
    }
    return near;
  }
};

// Seeks each patch where its surest neighbour was found.
void spread_from(PatchSearch& search, const std::vector<Point>& anchors) {
  constexpr size_t kMostSeeds = 24;
  constexpr int kMostTries = 2;
  std::priority_queue<std::pair<float, int>> front;
  std::vector<int> tries(search.patches.size());
  const auto attempt = [&](int k, cv::Point2f expected, int reach) {
    if (search.found(k) || tries[k]++ >= kMostTries) return;
    search.seek(k, expected, reach);
    if (search.found(k) && search.patches[k].lettered) front.emplace(search.finds[k].detail, k);
  };
  const size_t seeds = std::min(kMostSeeds, anchors.size());
  for (size_t n = 0; n < seeds; ++n) {
    const Point anchor = anchors[n * anchors.size() / seeds];
    const cv::Point node(cvRound(anchor.x * kWorkPxPerMm / kMeshStepX),
                         cvRound(anchor.y * kWorkPxPerMm / kMeshStepY));
    for (const int k : search.around(node, 0, 0)) attempt(k, {}, kFirstReach);
  }
  while (!front.empty()) {
    const int from = front.top().second;
    front.pop();
    for (const int k : search.around(search.patches[from].node, 1, 1)) {
      attempt(k, search.finds[from].shift, tries[k] == 0 ? kNextReach : kFirstReach);
    }
  }
}

// Whether a find is near the median of those around it. A pen mark can draw a sparse patch aside.
bool in_step(const PatchSearch& search, size_t k, int axis) {
  constexpr float kWidestStep = 1.3F;
  const auto shift = [&](size_t n) { return axis == 0 ? search.finds[n].shift.x : search.finds[n].shift.y; };
  if (search.patches[k].lettered && search.finds[k].detail > 0.8F) return true;
  std::vector<float> shifts;
  for (const int n : search.around(search.patches[k].node, 2, 1)) {
    if (search.found(n) && search.patches[n].grip[axis] > 0.2F) shifts.push_back(shift(n));
  }
  if (shifts.size() < 3) return true;
  return std::abs(shift(k) - quantile(shifts, 0.5)) < kWidestStep;
}

float trust_in(const Patch& patch, const PatchFind& find, int axis) {
  const float trust = std::pow(find.likeness, 6.0F);
  // The edge of a rule or a shaded band moves with the scanner's threshold, and has look-alikes.
  if (!patch.lettered) return trust * trust * 0.4F;
  // An underline spoils the likeness but not the detail, and draws the patch up or down to itself.
  return axis == 1 && find.detail > find.likeness - 0.03F ? trust / 16 : trust;
}

// The shift at every node, in patch pixels.
cv::Mat_<cv::Vec2f> shift_field(const PatchSearch& search) {
  std::array<cv::Mat, 2> axes;
  for (int axis = 0; axis < 2; ++axis) {
    cv::Mat_<float> values(search.patch_at.size(), 0.0F);
    cv::Mat_<float> weights(search.patch_at.size(), 0.0F);
    for (size_t k = 0; k < search.patches.size(); ++k) {
      if (!search.found(k) || !in_step(search, k, axis)) continue;
      const PatchFind& find = search.finds[k];
      const Patch& patch = search.patches[k];
      values(patch.node) = axis == 0 ? find.shift.x : find.shift.y;
      weights(patch.node) = patch.grip[axis] * trust_in(patch, find, axis);
    }
    axes[axis] = surface_through(values, weights);
  }
  cv::Mat field;
  cv::merge(axes, field);
  return field;
}

// Seeks what spreading did not reach, such as a block beyond a gap. Says whether any was found.
bool seek_islands(PatchSearch& search, const cv::Mat_<cv::Vec2f>& field) {
  bool any = false;
  for (size_t k = 0; k < search.patches.size(); ++k) {
    if (search.found(k)) continue;
    search.seek(k, cv::Point2f(field(search.patches[k].node)), kFirstReach);
    any = any || search.found(k);
  }
  return any;
}

// How far, on average, a line had to be slid along itself against the lines above and below, in mm.
// Paper cannot do that, but the same words in another typeface need it.
double line_slide(const PatchSearch& search, const Mapping& before) {
  const auto landed = [&](int k) {
    const Point place = node_place(search.patches[k].node);
    const cv::Point2f shift = search.finds[k].shift / kPatchPxPerMm;
    return before.on_scan({place.x + shift.x, place.y + shift.y});
  };
  const auto usable = [&](int k) { return k >= 0 && search.patches[k].lettered && search.found(k); };
  double sum = 0;
  int count = 0;
  for (int k = 0; k < static_cast<int>(search.patches.size()); ++k) {
    const cv::Point node = search.patches[k].node;
    if (!usable(k) || node.y == 0 || node.y + 1 == search.patch_at.rows) continue;
    const int above = search.patch_at(node.y - 1, node.x);
    const int below = search.patch_at(node.y + 1, node.x);
    if (!usable(above) || !usable(below)) continue;
    const Point place = node_place(node);
    const cv::Point2f along = before.on_scan({place.x + 1, place.y}) - before.on_scan(place);
    const cv::Point2f down = before.on_scan({place.x, place.y + 1}) - before.on_scan(place);
    const cv::Point2f kink = landed(k) - (landed(above) + landed(below)) / 2;
    sum += std::min(1.0, std::abs(kink.cross(down) / along.cross(down)));
    ++count;
  }
  // A handful of patches is too few to judge by.
  return sum / std::max(count, 20);
}

Refined tally(const PatchSearch& search) {
  // Other words in the same lines correlate about this well; bare paper or a sticker does not.
  constexpr float kLineLikeness = 0.35F;
  // The right words keep this much of their detail when a pen has run over them.
  constexpr float kDetailUnderPen = 0.38F;
  Refined result;
  int lettered = 0;
  for (size_t k = 0; k < search.patches.size(); ++k) {
    if (!search.patches[k].lettered) continue;
    ++lettered;
    result.likeness += search.finds[k].detail;
    if (search.found(k) && in_step(search, k, 0) && in_step(search, k, 1)) {
      ++result.agreement;
    } else if (search.finds[k].likeness > kLineLikeness && search.finds[k].detail < kDetailUnderPen) {
      ++result.contradiction;
    }
  }
  for (double* share : {&result.agreement, &result.contradiction, &result.likeness})
    *share /= std::max(lettered, 1);
  result.surplus = surplus_patches(search.picture, search.patches);
  return result;
}

}  // namespace

Refined refine_mapping(const Sheet& sheet, const Reference& reference, Mapping rough,
                       const std::vector<Point>& anchors) {
  constexpr int kMostRounds = 4;
  // Below this the patches were sought undistorted, and another round would change nothing.
  constexpr double kSettledShift = 1.6;
  constexpr double kHopeless = 0.25;
  const cv::Size half = reference.ink().size() / 2;
  const Box page{0, 0, half.width / kPatchPxPerMm, half.height / kPatchPxPerMm};
  Refined result{.mapping = std::move(rough)};
  for (int round = 0; round < kMostRounds; ++round) {
    PatchSearch search(reference, result.mapping.warp_ink(sheet.half, sheet.busy, page, kWorkDpi / 2));
    spread_from(search, anchors);
    cv::Mat_<cv::Vec2f> field = shift_field(search);
    if (seek_islands(search, field)) field = shift_field(search);
    const Mapping mapping = result.mapping.shifted(field / kPatchPxPerMm);
    const double slide = line_slide(search, result.mapping);
    result = tally(search);
    result.line_slide = slide;
    result.mapping = mapping;
    if (result.agreement < kHopeless || cv::norm(field, cv::NORM_INF, search.patch_at >= 0) < kSettledShift)
      break;
  }
  return result;
}

}  // namespace formtally
