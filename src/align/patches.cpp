#include "align/patches.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "align/mapping.h"
#include "align/vector_code.h"

namespace formtally {
namespace {

// Room around the page, so that no search leaves the picture.
constexpr int kPatchMargin = 64;
constexpr int kFarthestShift = 30;
// Squared changes between neighbouring pixels, summed over a patch: about that of three letters.
constexpr double kFirmGrip = 25000;
constexpr double kLeastGrip = 4000;

cv::Rect patch_area(cv::Point node) {
  return {kPatchMargin + node.x * kMeshStepX / 2 - kPatchWidth / 2,
          kPatchMargin + node.y * kMeshStepY / 2 - kPatchHeight / 2, kPatchWidth, kPatchHeight};
}

cv::Size nodes_of(const cv::Mat& picture) {
  return mesh_size({2 * (picture.cols - 2 * kPatchMargin), 2 * (picture.rows - 2 * kPatchMargin)});
}

FORMTALLY_VECTOR_CODE cv::Vec2i change_energy(const uchar* corner, size_t step) {
  int across = 0;
  int down = 0;
  for (int y = 0; y < kPatchHeight; ++y, corner += step) {
    for (int x = 0; x < kPatchWidth; ++x) {
      const auto dx = static_cast<int16_t>(corner[x + 1] - corner[x]);
      const auto dy = static_cast<int16_t>(corner[x + step] - corner[x]);
      across += dx * dx;
      down += dy * dy;
    }
  }
  return {across, down};
}

bool is_lettering(cv::Vec2i energy) {
  const int weaker = std::min(energy[0], energy[1]);
  return weaker > kFirmGrip && weaker * 8 > std::max(energy[0], energy[1]);
}

// The products of a patch with the picture at each of `side` by `side` places.
FORMTALLY_VECTOR_CODE void correlate_patch(const Patch& patch, const uchar* corner, size_t step, int side,
                                           int* out) {
  constexpr int kWindowWidth = kPatchWidth + 16;
  alignas(32) std::array<int16_t, kWindowWidth*(kPatchHeight + 16)> window;
  for (int y = 0; y < kPatchHeight + side - 1; ++y) {
    std::copy_n(corner + y * step, kWindowWidth, &window[y * kWindowWidth]);
  }
  // With the patch's rows as long as the window's, each place is one unbroken dot product.
  alignas(32) std::array<int16_t, kWindowWidth * kPatchHeight> spaced{};
  for (int y = 0; y < kPatchHeight; ++y) {
    std::copy_n(&patch.pixels[y * kPatchWidth], kPatchWidth, &spaced[y * kWindowWidth]);
  }
  for (int place = 0; place < side * side; ++place) {
    const int16_t* under = &window[place / side * kWindowWidth + place % side];
    int sum = 0;
    for (int k = 0; k < kWindowWidth * kPatchHeight - 16; ++k) sum += spaced[k] * under[k];
    out[place] = sum;
  }
}

struct PatchSums {
  int both = 0, own = 0, other = 0, other_plain = 0;
  int both_detail = 0, own_detail = 0, other_detail = 0;
};

FORMTALLY_VECTOR_CODE PatchSums patch_sums(const Patch& patch, const uchar* corner, size_t step) {
  constexpr int kCount = kPatchWidth * kPatchHeight;
  alignas(32) std::array<int16_t, kCount> found;
  for (int y = 0; y < kPatchHeight; ++y) std::copy_n(corner + y * step, kPatchWidth, &found[y * kPatchWidth]);
  PatchSums sums;
  for (int k = 0; k < kCount; ++k) {
    sums.both += patch.pixels[k] * found[k];
    sums.own += patch.pixels[k] * patch.pixels[k];
    sums.other += found[k] * found[k];
    sums.other_plain += found[k];
  }
  for (int y = 0; y < kPatchHeight; ++y) {
    for (int k = y * kPatchWidth; k < (y + 1) * kPatchWidth - 2; ++k) {
      const auto own = static_cast<int16_t>(patch.pixels[k + 2] - patch.pixels[k]);
      const auto other = static_cast<int16_t>(found[k + 2] - found[k]);
      sums.both_detail += own * other;
      sums.own_detail += own * own;
      sums.other_detail += other * other;
    }
  }
  return sums;
}

// Where a parabola through three neighbouring values peaks, from the middle one.
float peak_offset(float before, float middle, float after) {
  const float bend = before + after - 2 * middle;
  return bend < 0 ? std::clamp((before - after) / (2 * bend), -0.5F, 0.5F) : 0;
}

}  // namespace

cv::Mat patch_picture(const cv::Mat& half_ink) {
  // Print is seldom darker than this at half size; a felt pen is, and must not draw the patches to it.
  constexpr int kDarkestPrint = 150;
  // The search copies whole windows, which may run past the last column.
  const cv::Mat roomy =
      cv::Mat::zeros(half_ink.rows + 2 * kPatchMargin, half_ink.cols + 3 * kPatchMargin, CV_8U);
  cv::Mat picture = roomy.colRange(0, half_ink.cols + 2 * kPatchMargin);
  cv::Mat page = picture(cv::Rect({kPatchMargin, kPatchMargin}, half_ink.size()));
  cv::GaussianBlur(half_ink, page, {3, 3}, 0);
  cv::min(page, kDarkestPrint, page);
  return picture;
}

std::vector<Patch> cut_patches(const cv::Mat& picture) {
  std::vector<Patch> patches;
  const cv::Size nodes = nodes_of(picture);
  for (int k = 0; k < nodes.area(); ++k) {
    Patch patch{.node = {k % nodes.width, k / nodes.width}};
    patch.area = patch_area(patch.node);
    const cv::Vec2i energy = change_energy(picture.ptr(patch.area.y, patch.area.x), picture.step);
    if (std::max(energy[0], energy[1]) < kLeastGrip) continue;
    for (int axis = 0; axis < 2; ++axis) {
      // A rule that is a little askew has some changes along it too, which fix nothing.
      const double own = energy[axis] - 0.03 * energy[1 - axis] - kLeastGrip / 2;
      patch.grip[axis] = static_cast<float>(std::clamp(own / kFirmGrip, 0.0, 1.0));
    }
    patch.lettered = is_lettering(energy);
    cv::Mat pixels(kPatchHeight, kPatchWidth, CV_16S, patch.pixels.data());
    picture(patch.area).convertTo(pixels, CV_16S, 1, -cv::mean(picture(patch.area))[0]);
    patches.push_back(patch);
  }
  return patches;
}

int surplus_patches(const cv::Mat& picture, const std::vector<Patch>& patches) {
  // The outermost nodes see the paper's edge, and whatever it lay on.
  constexpr int kEdgeColumns = 2;
  constexpr int kEdgeRows = 3;
  cv::Mat_<uchar> printed(nodes_of(picture), 0);
  for (const Patch& patch : patches) printed(patch.node) = 1;
  int surplus = 0;
  for (int row = kEdgeRows; row + kEdgeRows < printed.rows; ++row) {
    for (int column = kEdgeColumns; column + kEdgeColumns < printed.cols; ++column) {
      const cv::Rect area = patch_area({column, row});
      if (printed(row, column) == 0 && is_lettering(change_energy(picture.ptr(area.y, area.x), picture.step)))
        ++surplus;
    }
  }
  return surplus;
}

PatchFind seek_patch(const Patch& patch, const cv::Mat& picture, cv::Point expected, int reach) {
  constexpr int kWidestSearch = 15;
  const int side = 2 * reach + 1;
  CV_Assert(side <= kWidestSearch);
  const cv::Point first = patch.area.tl() + expected - cv::Point(reach, reach);
  if (std::max(std::abs(expected.x), std::abs(expected.y)) > kFarthestShift ||
      first.y + kPatchHeight + side > picture.rows) {
    return {};
  }
  std::array<int, kWidestSearch * kWidestSearch> products{};
  correlate_patch(patch, picture.ptr(first.y, first.x), picture.step, side, products.data());
  const auto product = [&](cv::Point p) { return static_cast<float>(products[p.y * side + p.x]); };

  cv::Point best(reach, reach);
  float best_worth = 0;
  for (int place = 0; place < side * side; ++place) {
    const cv::Point at(place % side, place / side);
    // Along a rule all places are alike, and the expected one should win.
    const float worth =
        product(at) * (1 - 0.004F * static_cast<float>(std::abs(at.x - reach) + std::abs(at.y - reach)));
    if (worth > best_worth) {
      best_worth = worth;
      best = at;
    }
  }
  PatchFind find{.shift = expected + best - cv::Point(reach, reach)};
  const cv::Point right(1, 0);
  const cv::Point down(0, 1);
  if (best.x > 0 && best.x + 1 < side)
    find.shift.x += peak_offset(product(best - right), product(best), product(best + right));
  if (best.y > 0 && best.y + 1 < side)
    find.shift.y += peak_offset(product(best - down), product(best), product(best + down));

  const PatchSums sums = patch_sums(patch, picture.ptr(first.y + best.y, first.x + best.x), picture.step);
  const double spread =
      sums.other - static_cast<double>(sums.other_plain) * sums.other_plain / patch.pixels.size();
  // The added floor keeps paper noise and show-through from resembling anything.
  const auto correlation = [](double both, double own, double other) {
    return static_cast<float>(both / std::sqrt((own + 1) * (other + 0.02 * own + 1)));
  };
  find.likeness = correlation(sums.both, sums.own, spread);
  find.detail = correlation(sums.both_detail, sums.own_detail, sums.other_detail);
  return find;
}

}  // namespace formtally
