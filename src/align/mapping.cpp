#include "align/mapping.h"

#include <algorithm>
#include <array>
#include <opencv2/core.hpp>
#include <utility>

#include "align/resample.h"

namespace formtally {
namespace {

// Whether a stretch between two places, given as fractions, passes nothing busy.
bool is_bare(const cv::Mat& busy, cv::Point2f from, cv::Point2f to) {
  constexpr int kProbes = 5;
  for (int probe = 0; probe < kProbes; ++probe) {
    const cv::Point2f at = from + (to - from) * ((static_cast<float>(probe) + 0.5F) / kProbes);
    const auto cell = [](float fraction, int cells) {
      return std::min(static_cast<int>(std::clamp(fraction, 0.0F, 1.0F) * cells), cells - 1);
    };
    if (busy.at<uchar>(cell(at.y, busy.rows), cell(at.x, busy.cols)) != 0) return false;
  }
  return true;
}

}  // namespace

Mapping::Mapping(const cv::Matx33d& plane, cv::Size nodes) : nodes_(nodes) {
  for (int row = 0; row < nodes.height; ++row) {
    for (int column = 0; column < nodes.width; ++column) {
      const Point place = node_place({column, row});
      const cv::Vec3d to = plane * cv::Vec3d(place.x, place.y, 1);
      nodes_(row, column) = cv::Point2d(to[0], to[1]) / std::max(to[2], 0.05);
    }
  }
}

cv::Point2f Mapping::on_scan(Point place) const {
  const double x = place.x * kWorkPxPerMm / kMeshStepX;
  const double y = place.y * kWorkPxPerMm / kMeshStepY;
  const int column = std::clamp(cvFloor(x), 0, nodes_.cols - 2);
  const int row = std::clamp(cvFloor(y), 0, nodes_.rows - 2);
  const auto along = [&](int r) {
    return nodes_(r, column) + (nodes_(r, column + 1) - nodes_(r, column)) * static_cast<float>(x - column);
  };
  return along(row) + (along(row + 1) - along(row)) * static_cast<float>(y - row);
}

Mapping Mapping::shifted(const cv::Mat_<cv::Vec2f>& shifts) const {
  Mapping moved;
  moved.nodes_.create(nodes_.size());
  for (int row = 0; row < nodes_.rows; ++row) {
    for (int column = 0; column < nodes_.cols; ++column) {
      const Point place = node_place({column, row});
      moved.nodes_(row, column) =
          on_scan({place.x + shifts(row, column)[0], place.y + shifts(row, column)[1]});
    }
  }
  return moved;
}

cv::Mat Mapping::warp(const cv::Mat& scan, const Box& region, double dpi, uchar outside) const {
  return cut(scan, {}, region, dpi, outside);
}

cv::Mat Mapping::warp_ink(const cv::Mat& ink, const cv::Mat& busy, const Box& region, double dpi) const {
  const cv::Point2f along = nodes_(0, 1) - nodes_(0, 0);
  if (std::abs(along.x * ink.cols) >= std::abs(along.y * ink.rows)) return cut(ink, busy, region, dpi, 0);
  // Sampling along rows is so much quicker that a sideways sheet is worth flipping first.
  Mapping flipped;
  flipped.nodes_ = nodes_.clone();
  for (cv::Point2f& node : flipped.nodes_) std::swap(node.x, node.y);
  return flipped.cut(ink.t(), busy.empty() ? busy : cv::Mat(busy.t()), region, dpi, 0);
}

cv::Mat Mapping::cut(const cv::Mat& scan, const cv::Mat& busy, const Box& region, double dpi,
                     uchar outside) const {
  const double px_per_mm = dpi / kMmPerInch;
  const cv::Size size(std::max(1, cvRound(region.width * px_per_mm)),
                      std::max(1, cvRound(region.height * px_per_mm)));
  // The mapping is as good as flat across a tile that is one mesh cell wide and a few rows high.
  const cv::Size tile(std::max(8, cvRound(kMeshStepX * dpi / kWorkDpi)), 8);
  const auto corner = [&](int x, int y) {
    return on_scan({region.x + (x + 0.5) / px_per_mm, region.y + (y + 0.5) / px_per_mm});
  };
  const auto pixel = [&](cv::Point2f at) {
    return cv::Point2f(at.x * scan.cols - 0.5F, at.y * scan.rows - 0.5F);
  };
  cv::Mat result(size, CV_8U, cv::Scalar(outside));
  for (int y = 0; y < size.height; y += tile.height) {
    std::array<cv::Point2f, 2> right{corner(0, y), corner(0, y + tile.height)};
    for (int x = 0; x < size.width; x += tile.width) {
      const auto left =
          std::exchange(right, {corner(x + tile.width, y), corner(x + tile.width, y + tile.height)});
      if (!busy.empty() && is_bare(busy, (left[0] + left[1]) / 2, (right[0] + right[1]) / 2)) continue;
      const auto count = static_cast<size_t>(std::min(tile.width, size.width - x));
      for (int row = 0; row < std::min(tile.height, size.height - y); ++row) {
        const float down = static_cast<float>(row) / static_cast<float>(tile.height);
        const cv::Point2f from = pixel(left[0] + (left[1] - left[0]) * down);
        const cv::Point2f to = pixel(right[0] + (right[1] - right[0]) * down);
        resample_line(scan, from, (to - from) / tile.width, {result.ptr(y + row, x), count}, outside);
      }
    }
  }
  return result;
}

}  // namespace formtally
