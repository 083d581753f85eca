// The optics and mechanics of scanning.

#include <algorithm>
#include <array>
#include <cstring>
#include <opencv2/imgproc.hpp>
#include <utility>

#include "specimen/scanner.h"

namespace formtally::specimen {
namespace {

// The paper's path is worked out at the corners of tiles this many pixels wide, and is linear between.
constexpr int kTile = 16;

// Which place of the paper each place of the picture shows.
class Optics {
 public:
  Optics(const Paper& paper, const Scanner& scanner)
      : scanner_(scanner),
        page_(paper.extent()),
        cos_(std::cos(scanner.skew * CV_PI / 180)),
        sin_(std::sin(scanner.skew * CV_PI / 180)) {
    bed_ = {scanner.bed_width > 0 ? scanner.bed_width : page_.width,
            scanner.bed_height > 0 ? scanner.bed_height : page_.height};
    if (scanner.quarter_turns % 2 != 0) std::swap(bed_.x, bed_.y);
  }

  cv::Size size() const {
    return {cvRound(bed_.x * scanner_.dpi / kMmPerInch), cvRound(bed_.y * scanner_.dpi / kMmPerInch)};
  }

  // From fractions of the picture to millimetres of the paper.
  cv::Point2d on_paper(cv::Point2d fraction) const {
    cv::Point2d p((fraction.x - 0.5) * bed_.x, (fraction.y - 0.5) * bed_.y);
    for (int turn = 0; turn < (scanner_.quarter_turns & 3); ++turn) p = {p.y, -p.x};
    p -= cv::Point2d(scanner_.shift.x, scanner_.shift.y);
    // The phases come from the shift, so that no two sheets slip or curl alike.
    p.y += scanner_.slip * std::sin(p.y / 38 + 2 * scanner_.shift.x);
    p = cv::Point2d(cos_ * p.x + sin_ * p.y, cos_ * p.y - sin_ * p.x) / scanner_.scale;
    p /= 1 + scanner_.keystone * (p.y + 0.3 * p.x) / page_.height;
    const double across = 2 * p.x / page_.width;
    const double bow = scanner_.curl * std::sin(p.y / 110 + scanner_.shift.y);
    return {p.x + page_.width / 2 + 0.3 * bow * across, p.y + page_.height / 2 + bow * across * across};
  }

 private:
  const Scanner& scanner_;
  Box page_;
  double cos_;
  double sin_;
  cv::Point2d bed_;
};

// The paper as the lens, or an earlier photocopier, passes it on.
cv::Mat softened(const Paper& paper, const Scanner& scanner) {
  cv::Mat soft;
  const double sigma =
      std::hypot(scanner.blur * paper.px_per_mm(), 0.4 * std::max(0.0, paper.dpi / scanner.dpi - 1));
  const int taps = 2 * std::max(1, cvRound(1.6 * sigma)) + 1;
  cv::GaussianBlur(paper.image, soft, {taps, taps}, std::max(sigma, 0.1));
  if (scanner.toner > 0) {
    constexpr double kContrast = 2.2;
    soft.convertTo(soft, -1, kContrast, 128 - kContrast * (150 + 38 * scanner.toner));
  }
  return soft;
}

bool all_white(const cv::Mat& image, const cv::Rect& area) {
  const int bytes = area.width * image.channels();
  uchar all = 255;
  for (int y = area.y; y < area.br().y && all == 255; ++y) {
    const uchar* row = image.ptr(y, area.x);
    for (int x = 0; x < bytes; ++x) all &= row[x];
  }
  return all == 255;
}

// Fills a tile by bilinear sampling. `from` is its first pixel's place in `source`; the steps lead to the
// next pixel and the next row. Most tiles are bare paper, and skipping those is what makes the simulator
// fast.
template <int Channels>
void sample_tile(const cv::Mat& source, cv::Point2f from, cv::Point2f step, cv::Point2f down, uchar lid,
                 cv::Mat_<cv::Vec<uchar, Channels>> tile) {
  const std::array<cv::Point2f, 4> corners = {from, from + step * kTile, from + down * kTile,
                                              from + (step + down) * kTile};
  const cv::Rect reach = cv::boundingRect(corners) + cv::Size(1, 1);
  const bool inside = (reach & cv::Rect({}, source.size())) == reach;
  const bool bare = inside && all_white(source, reach);
  const size_t stride = source.step;
  for (int y = 0; y < tile.rows; ++y) {
    uchar* out = tile.ptr(y);
    if (bare) {
      std::memset(out, 255, tile.cols * Channels);
      continue;
    }
    cv::Point at = (from + down * y) * 65536;
    const cv::Point next = step * 65536;
    for (int x = 0; x < tile.cols; ++x, at += next, out += Channels) {
      const int column = at.x >> 16;
      const int row = at.y >> 16;
      if (!inside && (column < 0 || row < 0 || column >= source.cols - 1 || row >= source.rows - 1)) {
        std::memset(out, lid, Channels);
        continue;
      }
      const int right = (at.x >> 8) & 255;
      const int below = (at.y >> 8) & 255;
      const uchar* in = source.data + row * stride + column * Channels;
      for (int c = 0; c < Channels; ++c) {
        const int upper = in[c] * (256 - right) + in[c + Channels] * right;
        const int lower = in[stride + c] * (256 - right) + in[stride + c + Channels] * right;
        out[c] = (upper * (256 - below) + lower * below) >> 16;
      }
    }
  }
}

cv::Mat project(const Paper& paper, const Scanner& scanner) {
  const cv::Mat source = softened(paper, scanner);
  const Optics optics(paper, scanner);
  cv::Mat picture(optics.size(), source.type());
  const auto source_pixel = [&](int x, int y) {
    return cv::Point2f(optics.on_paper({(x + 0.5) / picture.cols, (y + 0.5) / picture.rows}) *
                           paper.px_per_mm() -
                       cv::Point2d(0.5, 0.5));
  };
  std::vector<cv::Point2f> upper;
  std::vector<cv::Point2f> lower;
  for (int y = -kTile; y < picture.rows; y += kTile) {
    upper = std::exchange(lower, {});
    for (int x = 0; x < picture.cols + kTile; x += kTile) lower.push_back(source_pixel(x, y + kTile));
    for (size_t i = 0; i + 1 < upper.size(); ++i) {
      const cv::Mat tile = picture(cv::Rect(i * kTile, y, kTile, kTile) & cv::Rect({}, picture.size()));
      const cv::Point2f step = (upper[i + 1] - upper[i]) / kTile;
      const cv::Point2f down = (lower[i] - upper[i]) / kTile;
      source.channels() == 1 ? sample_tile<1>(source, upper[i], step, down, scanner.lid, tile)
                             : sample_tile<3>(source, upper[i], step, down, scanner.lid, tile);
    }
  }
  return picture;
}

// The light that reaches each part of the picture: a slope, and the soft edge of a hand's shadow.
void light(cv::Mat& picture, const Scanner& scanner, Random& random) {
  if (scanner.shadow <= 0 && scanner.paper_white == 255) return;
  constexpr int kCells = 48;
  const double angle = random.between(0, 2 * CV_PI);
  const double edge = random.within(0.35);
  const double softness = random.between(0.02, 0.12);
  cv::Mat_<uchar> coarse(kCells, kCells);
  for (int y = 0; y < kCells; ++y) {
    for (int x = 0; x < kCells; ++x) {
      const double along =
          std::cos(angle) * (1.0 * x / kCells - 0.5) + std::sin(angle) * (1.0 * y / kCells - 0.5);
      const double shade = 0.3 * (along + 0.7) / 1.4 + 0.7 / (1 + std::exp((edge - along) / softness));
      coarse(y, x) = cv::saturate_cast<uchar>(scanner.paper_white * (1 - scanner.shadow * shade));
    }
  }
  cv::Mat lamp;
  cv::resize(coarse, lamp, picture.size(), 0, 0, cv::INTER_LINEAR);
  if (picture.channels() == 3) cv::cvtColor(lamp, lamp, cv::COLOR_GRAY2BGR);
  cv::multiply(picture, lamp, picture, 1.0 / 255);
}

// Each row takes its noise from a random place in one table.
void sense(cv::Mat& picture, const Scanner& scanner, Random& random) {
  constexpr int kStarts = 8192;
  const int bytes = picture.cols * picture.channels();
  cv::Mat_<short> noise(1, bytes + kStarts);
  cv::RNG(random.next()).fill(noise, cv::RNG::NORMAL, 0, scanner.noise);
  const auto threshold = static_cast<short>(scanner.threshold);
  for (int y = 0; y < picture.rows; ++y) {
    uchar* row = picture.ptr(y);
    const short* added = noise[0] + random.below(kStarts);
    if (scanner.tones == Tones::bilevel) {
      for (int x = 0; x < bytes; ++x) row[x] = static_cast<short>(row[x] + added[x]) < threshold ? 0 : 255;
    } else {
      for (int x = 0; x < bytes; ++x) row[x] = std::clamp<short>(row[x] + added[x], 0, 255);
    }
  }
}

}  // namespace

Point place_on_scan(const Paper& paper, const Scanner& scanner, Point place) {
  // Newton's method on the way back, which is the direction that the optics are stated in.
  constexpr double kStep = 1e-4;
  const Optics optics(paper, scanner);
  cv::Point2d guess(0.5, 0.5);
  for (int round = 0; round < 6; ++round) {
    const cv::Point2d here = optics.on_paper(guess);
    const cv::Point2d dx = (optics.on_paper(guess + cv::Point2d(kStep, 0)) - here) / kStep;
    const cv::Point2d dy = (optics.on_paper(guess + cv::Point2d(0, kStep)) - here) / kStep;
    const cv::Point2d miss = cv::Point2d(place.x, place.y) - here;
    guess += cv::Point2d(miss.cross(dy), dx.cross(miss)) / dx.cross(dy);
  }
  return {guess.x, guess.y};
}

cv::Mat scan(const Paper& paper, const Scanner& scanner, Random& random) {
  cv::Mat picture = project(paper, scanner);
  light(picture, scanner, random);
  sense(picture, scanner, random);
  return picture;
}

}  // namespace formtally::specimen
