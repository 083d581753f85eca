#include "align/landmarks.h"

#include <algorithm>
#include <bit>
#include <complex>
#include <numbers>
#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>

#include "align/vector_code.h"

namespace formtally {
namespace {

// In pixels of the small picture, each about half a millimetre.
constexpr int kPatternSide = 16;
constexpr double kPatternStep = 3;
constexpr int kPatternReach = 33;
constexpr int kLandmarkCell = 11;
constexpr float kAgreementReach = 4;

constexpr size_t kMostLandmarks = 640;
constexpr int kWeakestLandmark = 120;
constexpr int kMostUnlikeBits = 62;

cv::Matx22d rotation_by(double degrees) {
  const double angle = degrees * std::numbers::pi / 180;
  return {std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle)};
}

// The size of the Hessian's determinant: high at blobs and at gaps, zero along lines and edges.
FORMTALLY_VECTOR_CODE void blobness_row(const uchar* row, ptrdiff_t step, int* __restrict out, int count) {
  const uchar* up = row - 2 * step;
  const uchar* down = row + 2 * step;
  for (int x = 0; x < count; ++x) {
    const int xx = row[x - 2] + row[x + 2] - 2 * row[x];
    const int yy = up[x] + down[x] - 2 * row[x];
    const int xy = up[x - 2] + down[x + 2] - up[x + 2] - down[x - 2];
    out[x] = std::abs(xx * yy - xy * xy / 16);
  }
}

// The strongest local peak of each cell, strongest first.
std::vector<cv::Point> landmark_places(const cv::Mat& picture) {
  cv::Mat_<int> strength(picture.size());
  for (int y = 0; y < picture.rows; ++y) {
    blobness_row(picture.ptr(y), static_cast<ptrdiff_t>(picture.step), strength[y], picture.cols);
  }
  const int columns = picture.cols / kLandmarkCell + 1;
  std::vector<std::pair<int, cv::Point>> cells(columns * (picture.rows / kLandmarkCell + 1));
  for (int y = 1; y + 1 < picture.rows; ++y) {
    const int* row = strength[y];
    for (int x = 1; x + 1 < picture.cols; ++x) {
      const int here = row[x];
      if (here < kWeakestLandmark ||
          here < std::max({row[x - 1], row[x + 1], strength(y - 1, x), strength(y + 1, x)})) {
        continue;
      }
      auto& cell = cells[y / kLandmarkCell * columns + x / kLandmarkCell];
      if (here > cell.first) cell = {here, {x, y}};
    }
  }
  std::erase_if(cells, [](const auto& cell) { return cell.first == 0; });
  std::stable_sort(cells.begin(), cells.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<cv::Point> places;
  for (size_t k = 0; k < std::min(cells.size(), kMostLandmarks); ++k) places.push_back(cells[k].second);
  return places;
}

FORMTALLY_VECTOR_CODE const Landmark* most_alike(const Landmark& one, const std::vector<Landmark>& others) {
  const Landmark* best = nullptr;
  int fewest = kMostUnlikeBits + 1;
  for (const Landmark& other : others) {
    int unlike = 0;
    for (size_t word = 0; word < one.pattern.size(); ++word) {
      unlike += std::popcount(one.pattern[word] ^ other.pattern[word]);
    }
    if (unlike < fewest) {
      fewest = unlike;
      best = &other;
    }
  }
  return best;
}

double squared_miss(const cv::Matx33d& plane, const LandmarkPair& pair) {
  const cv::Vec3d to = plane * cv::Vec3d(pair.reference.x, pair.reference.y, 1);
  const cv::Point2d miss(to[0] / to[2] - pair.sheet.x, to[1] / to[2] - pair.sheet.y);
  return miss.dot(miss);
}

double squared_miss(const cv::Matx33d& plane, const std::vector<LandmarkPair>& pairs) {
  double sum = 0;
  for (const LandmarkPair& pair : pairs) sum += squared_miss(plane, pair);
  return sum;
}

std::vector<LandmarkPair> pairs_on(const cv::Matx33d& plane, std::vector<LandmarkPair> pairs) {
  std::erase_if(pairs, [&](const LandmarkPair& pair) {
    return squared_miss(plane, pair) >= kAgreementReach * kAgreementReach;
  });
  return pairs;
}

// Random sampling of two pairs at a time. Knowing the turn and roughly the scale rules out most draws.
std::vector<LandmarkPair> similar_pairs(const std::vector<LandmarkPair>& pairs) {
  constexpr int kDraws = 400;
  constexpr int kTrials = 60;
  constexpr float kShortestBase = 25;
  using Place = std::complex<float>;
  const auto place = [](cv::Point2f p) { return Place(p.x, p.y); };
  std::vector<LandmarkPair> best;
  cv::RNG random(1);
  for (int draw = 0, trials = 0; draw < kDraws && trials < kTrials && best.size() * 2 <= pairs.size();
       ++draw) {
    const LandmarkPair& a = pairs[random(pairs.size())];
    const LandmarkPair& b = pairs[random(pairs.size())];
    const Place base = place(b.reference - a.reference);
    if (std::norm(base) < kShortestBase * kShortestBase) continue;
    const Place factor = place(b.sheet - a.sheet) / base;
    if (std::abs(factor.real() - 1) > 0.2 || std::abs(factor.imag()) > 0.12) continue;
    ++trials;
    const Place shift = place(a.sheet) - factor * place(a.reference);
    std::vector<LandmarkPair> near = pairs_on(
        {factor.real(), -factor.imag(), shift.real(), factor.imag(), factor.real(), shift.imag(), 0, 0, 1},
        pairs);
    if (near.size() > best.size()) best = std::move(near);
  }
  return best;
}

// Least squares, drawn weakly towards a plain turn and scale where the pairs lie along one line.
cv::Matx33d affine_through(const std::vector<LandmarkPair>& pairs) {
  constexpr double kStiffness = 400;
  cv::Vec2d from_mean;
  cv::Vec2d to_mean;
  const auto vec = [](cv::Point2f p) { return cv::Vec2d(p.x, p.y); };
  for (const LandmarkPair& pair : pairs) {
    from_mean += vec(pair.reference) / static_cast<double>(pairs.size());
    to_mean += vec(pair.sheet) / static_cast<double>(pairs.size());
  }
  cv::Matx22d spread;
  cv::Matx22d joint;
  for (const LandmarkPair& pair : pairs) {
    const cv::Vec2d from = vec(pair.reference) - from_mean;
    spread += from * from.t();
    joint += (vec(pair.sheet) - to_mean) * from.t();
  }
  const double twist = joint(1, 0) - joint(0, 1);
  const cv::Matx22d similar =
      cv::Matx22d(cv::trace(joint), -twist, twist, cv::trace(joint)) * (1 / std::max(cv::trace(spread), 1.0));
  const cv::Matx22d linear =
      (joint + similar * kStiffness) * (spread + cv::Matx22d::eye() * kStiffness).inv();
  const cv::Vec2d shift = to_mean - linear * from_mean;
  return {linear(0, 0), linear(0, 1), shift[0], linear(1, 0), linear(1, 1), shift[1], 0, 0, 1};
}

}  // namespace

LandmarkView::LandmarkView(const cv::Mat& ink, double zoom) {
  const double scale = zoom * kLandmarkLongSide / std::max(ink.cols, ink.rows);
  size_ = {std::max(1, cvRound(ink.cols * scale)), std::max(1, cvRound(ink.rows * scale))};
  cv::Mat small;
  cv::resize(ink, small, size_, 0, 0, cv::INTER_LINEAR);
  cv::GaussianBlur(small, small, {7, 7}, 1.4);
  cv::copyMakeBorder(small, padded_, kPatternReach, kPatternReach, kPatternReach, kPatternReach,
                     cv::BORDER_CONSTANT);
  places_ = landmark_places(padded_(cv::Rect({kPatternReach, kPatternReach}, size_)));
}

std::vector<Landmark> LandmarkView::landmarks(double degrees) const {
  constexpr int kPoints = kPatternSide * kPatternSide;
  const cv::Matx22d turn = rotation_by(degrees);
  std::array<ptrdiff_t, kPoints> offsets{};
  for (int k = 0; k < kPoints; ++k) {
    const int row = k / kPatternSide;
    const double middle = (kPatternSide - 1) / 2.0;
    const cv::Vec2d offset = turn * cv::Vec2d(k % kPatternSide - middle, row - middle) * kPatternStep;
    offsets[k] = cvRound(offset[1]) * static_cast<ptrdiff_t>(padded_.step) + cvRound(offset[0]);
  }
  std::vector<Landmark> found(places_.size());
  for (size_t n = 0; n < found.size(); ++n) {
    const uchar* centre = padded_.ptr(places_[n].y + kPatternReach, places_[n].x + kPatternReach);
    std::array<int, kPoints> samples{};
    int sum = 0;
    // Capped, so that a heavy pen stroke does not raise the mean above the print.
    for (int k = 0; k < kPoints; ++k) sum += samples[k] = std::min<int>(centre[offsets[k]], 110);
    const int threshold = sum / kPoints + 4;
    for (int k = 0; k < kPoints; ++k)
      found[n].pattern[k / 64] |= static_cast<uint64_t>(samples[k] > threshold) << (k % 64);
    const cv::Vec2d level = turn.t() * cv::Vec2d(places_[n].x + 0.5, places_[n].y + 0.5);
    found[n].at = cv::Point2d(level);
  }
  return found;
}

cv::Matx33d LandmarkView::to_fractions(double degrees) const {
  const cv::Matx22d turn = rotation_by(degrees);
  return cv::Matx33d::diag({1.0 / size_.width, 1.0 / size_.height, 1}) *
         cv::Matx33d(turn(0, 0), turn(0, 1), 0, turn(1, 0), turn(1, 1), 0, 0, 0, 1);
}

std::vector<LandmarkPair> agreeing_pairs(const std::vector<Landmark>& sheet,
                                         const std::vector<Landmark>& reference, size_t most) {
  constexpr size_t kFewestPairs = 4;
  std::vector<LandmarkPair> pairs;
  const size_t count = std::min(most, sheet.size());
  // Spread over the list: the very strongest are often the pen's.
  for (size_t k = 0; k < count; ++k) {
    const Landmark& one = sheet[k * sheet.size() / count];
    if (const Landmark* twin = most_alike(one, reference)) pairs.push_back({twin->at, one.at});
  }
  if (pairs.size() < kFewestPairs) return {};
  std::vector<LandmarkPair> agreeing = similar_pairs(pairs);
  // A photo's perspective shows only as the set grows.
  while (agreeing.size() >= kFewestPairs) {
    std::vector<LandmarkPair> more = pairs_on(affine_through(agreeing), pairs);
    if (more.size() <= agreeing.size()) break;
    agreeing = std::move(more);
  }
  return agreeing;
}

cv::Matx33d plane_through(const std::vector<LandmarkPair>& pairs) {
  constexpr size_t kEnoughForPerspective = 40;
  constexpr int kNarrowestForPerspective = 150;
  constexpr double kPerspectiveGain = 0.75;
  std::vector<cv::Point2f> from;
  std::vector<cv::Point2f> to;
  for (const LandmarkPair& pair : pairs) {
    from.push_back(pair.reference);
    to.push_back(pair.sheet);
  }
  const cv::Matx33d flat = affine_through(pairs);
  const cv::Rect span = cv::boundingRect(from);
  if (pairs.size() >= kEnoughForPerspective && std::min(span.width, span.height) > kNarrowestForPerspective) {
    const cv::Mat plane = cv::findHomography(from, to);
    // On a flat scan, perspective only fits the noise, and is wild beyond the pairs.
    if (!plane.empty() && squared_miss(plane, pairs) < kPerspectiveGain * squared_miss(flat, pairs))
      return plane;
  }
  return flat;
}

}  // namespace formtally
