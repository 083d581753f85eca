#include "align/patches.h"

#include <algorithm>
#include <numeric>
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

constexpr int kWidestSearch = 15;
constexpr int kWindowWidth = kPatchRowLength;
constexpr int kWindowHeight = kPatchHeight + kWidestSearch;

// At one place: the picture under a patch, times the patch, alone, and squared.
struct Overlay {
  int product = 0;
  int sum = 0;
  int squares = 0;
};

// The patch times the window, at `Places` places side by side, which share each load of the patch. The
// patch's rows are as long as the window's, so each place is one unbroken dot product.
template <int Places>
[[gnu::always_inline]] inline void multiply_along(const Patch& patch, const int16_t* under, Overlay* out) {
  std::array<int, Places> products{};
  for (int k = 0; k < kWindowWidth * kPatchHeight - 16; ++k) {
#pragma GCC unroll 8
    for (int place = 0; place < Places; ++place) products[place] += patch.pixels[k] * under[k + place];
  }
  for (int place = 0; place < Places; ++place) out[place].product = products[place];
}

// The overlay at each of `side` by `side` places.
FORMTALLY_VECTOR_CODE void overlay_patch(const Patch& patch, const uchar* corner, size_t step, int side,
                                         Overlay* out) {
  alignas(32) std::array<int16_t, kWindowWidth * kWindowHeight> window;
  for (int y = 0; y < kPatchHeight + side - 1; ++y)
    std::copy_n(corner + y * step, kWindowWidth, &window[y * kWindowWidth]);
  std::array<int, kWindowWidth> sums{};
  std::array<int, kWindowWidth> squares{};
  for (int y = 0; y < kPatchHeight + side - 1; ++y) {
    const int16_t* entering = &window[y * kWindowWidth];
    for (int x = 0; x < kWindowWidth; ++x) {
      sums[x] += entering[x];
      squares[x] += entering[x] * entering[x];
    }
    const int top = y + 1 - kPatchHeight;
    if (top < 0) continue;
    Overlay running{0, std::reduce(&sums[0], &sums[kPatchWidth]),
                    std::reduce(&squares[0], &squares[kPatchWidth])};
    Overlay* row = &out[top * side];
    for (int left = 0; left < side; ++left) {
      row[left] = running;
      running.sum += sums[left + kPatchWidth] - sums[left];
      running.squares += squares[left + kPatchWidth] - squares[left];
    }
    const int16_t* leaving = &window[top * kWindowWidth];
    int done = 0;
    for (; done + 5 <= side; done += 5) multiply_along<5>(patch, leaving + done, row + done);
    for (; done < side; ++done) multiply_along<1>(patch, leaving + done, row + done);
    for (int x = 0; x < kWindowWidth; ++x) {
      sums[x] -= leaving[x];
      squares[x] -= leaving[x] * leaving[x];
    }
  }
}

// The added floor keeps paper noise and show-through from resembling anything.
float correlation(double both, double own, double other) {
  return static_cast<float>(both / std::sqrt((own + 1) * (other + 0.02 * own + 1)));
}

// The sums for correlating the changes along each row: both, the patch's, the picture's.
FORMTALLY_VECTOR_CODE cv::Vec3i detail_sums(const Patch& patch, const uchar* corner, size_t step) {
  int both = 0;
  int own = 0;
  int other = 0;
  for (int y = 0; y < kPatchHeight; ++y, corner += step) {
    const int16_t* row = &patch.pixels[y * kWindowWidth];
    for (int x = 0; x < kPatchWidth; ++x) {
      const auto counted = static_cast<int16_t>(x + 2 < kPatchWidth ? -1 : 0);
      const auto printed = static_cast<int16_t>((row[x + 2] - row[x]) & counted);
      const auto scanned = static_cast<int16_t>((corner[x + 2] - corner[x]) & counted);
      both += printed * scanned;
      own += printed * printed;
      other += scanned * scanned;
    }
  }
  return {both, own, other};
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
    cv::Mat pixels(kPatchHeight, kPatchWidth, CV_16S, patch.pixels.data(), kPatchRowLength * sizeof(int16_t));
    picture(patch.area).convertTo(pixels, CV_16S, 1, -cv::mean(picture(patch.area))[0]);
    patch.energy = cv::norm(pixels, cv::NORM_L2SQR);
    patch.sum = cv::sum(pixels)[0];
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
  const int side = 2 * reach + 1;
  CV_Assert(side <= kWidestSearch);
  const cv::Point first = patch.area.tl() + expected - cv::Point(reach, reach);
  if (std::max(std::abs(expected.x), std::abs(expected.y)) > kFarthestShift ||
      first.y + kPatchHeight + side > picture.rows) {
    return {};
  }
  std::array<Overlay, kWidestSearch * kWidestSearch> overlays;
  overlay_patch(patch, picture.ptr(first.y, first.x), picture.step, side, overlays.data());
  const auto likeness = [&](cv::Point p) {
    const Overlay& at = overlays[p.y * side + p.x];
    const double mean = static_cast<double>(at.sum) / (kPatchWidth * kPatchHeight);
    return correlation(at.product - mean * patch.sum, patch.energy, at.squares - mean * at.sum);
  };

  cv::Point best(reach, reach);
  float best_worth = 0;
  for (int place = 0; place < side * side; ++place) {
    const cv::Point at(place % side, place / side);
    // Along a rule all places are alike, and the expected one should win.
    const float worth =
        likeness(at) * (1 - 0.004F * static_cast<float>(std::abs(at.x - reach) + std::abs(at.y - reach)));
    if (worth > best_worth) {
      best_worth = worth;
      best = at;
    }
  }
  PatchFind find{.shift = expected + best - cv::Point(reach, reach)};
  const cv::Point right(1, 0);
  const cv::Point down(0, 1);
  if (best.x > 0 && best.x + 1 < side)
    find.shift.x += peak_offset(likeness(best - right), likeness(best), likeness(best + right));
  if (best.y > 0 && best.y + 1 < side)
    find.shift.y += peak_offset(likeness(best - down), likeness(best), likeness(best + down));

  find.likeness = likeness(best);
  const cv::Vec3i sums = detail_sums(patch, picture.ptr(first.y + best.y, first.x + best.x), picture.step);
  find.detail = correlation(sums[0], sums[1], sums[2]);
  return find;
}

}  // namespace formtally
