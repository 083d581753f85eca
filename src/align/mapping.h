#pragma once

#include <opencv2/core/mat.hpp>

#include "align/sheet.h"
#include "form/geometry.h"

namespace formtally {

// The mesh's spacing in pixels at kWorkDpi. It is finer down the page, the way that feeders slip.
constexpr int kMeshStepX = 64;
constexpr int kMeshStepY = 32;

// The number of nodes that cover a page of this size at kWorkDpi.
inline cv::Size mesh_size(cv::Size page) {
  return {page.width / kMeshStepX + 2, page.height / kMeshStepY + 2};
}

inline Point node_place(cv::Point node) {
  return {node.x * kMeshStepX / kWorkPxPerMm, node.y * kMeshStepY / kWorkPxPerMm};
}

// Where each place of a layout page lies on a scan, following curl and uneven feeding.
class Mapping {
 public:
  Mapping() = default;

  // `plane` takes millimetres on the page to fractions of the scan.
  Mapping(const cv::Matx33d& plane, cv::Size nodes);

  // The place on the scan, as fractions of its width and height.
  cv::Point2f on_scan(Point place) const;

  // The mapping after learning that what belongs at each node was found `shifts` millimetres away.
  Mapping shifted(const cv::Mat_<cv::Vec2f>& shifts) const;

  // A region of the layout page, cut upright from an 8-bit grey picture of the scan at any resolution.
  // What lies off the scan is `outside`.
  cv::Mat warp(const cv::Mat& scan, const Box& region, double dpi, uchar outside = 255) const;

  // The same for a picture of the sheet's ink, skipping what Sheet::busy shows to be bare.
  cv::Mat warp_ink(const cv::Mat& ink, const cv::Mat& busy, const Box& region, double dpi) const;

 private:
  cv::Mat cut(const cv::Mat& scan, const cv::Mat& busy, const Box& region, double dpi, uchar outside) const;

  cv::Mat_<cv::Point2f> nodes_;
};

}  // namespace formtally
