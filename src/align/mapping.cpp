#include "align/mapping.h"

#include <algorithm>
#include <opencv2/core.hpp>
#include <vector>

#include "align/resample.h"

namespace formtally {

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
  const double px_per_mm = dpi / kMmPerInch;
  const cv::Size size(std::max(1, cvRound(region.width * px_per_mm)),
                      std::max(1, cvRound(region.height * px_per_mm)));
  // Along a row the mapping is straight between the mesh's columns.
  const int run = std::max(8, cvRound(kMeshStepX * dpi / kWorkDpi));
  const auto source = [&](int x, int y) {
    const cv::Point2f at = on_scan({region.x + (x + 0.5) / px_per_mm, region.y + (y + 0.5) / px_per_mm});
    return cv::Point2f(at.x * scan.cols - 0.5F, at.y * scan.rows - 0.5F);
  };
  cv::Mat cut(size, CV_8U);
  for (int y = 0; y < size.height; ++y) {
    cv::Point2f from = source(0, y);
    for (int x = 0; x < size.width; x += run) {
      const cv::Point2f to = source(x + run, y);
      const auto count = static_cast<size_t>(std::min(run, size.width - x));
      resample_line(scan, from, (to - from) / run, {cut.ptr(y) + x, count}, outside);
      from = to;
    }
  }
  return cut;
}

}  // namespace formtally
