#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "form/marks.h"
#include "marks/added_ink.h"

namespace formtally {

// What a trace looks like, wherever it lies. Places and lengths are in millimetres on the page.
struct Figure {
  MarkShape shape = MarkShape::other;
  Box extent;
  std::vector<cv::Point2f> line;  // Points along the middle of its strokes.
  std::vector<cv::Point2f> hull;
  cv::Point2f middle;  // Of its hull.
  cv::Point2f foot;    // Its lowest point.
  cv::Point2f focus;   // A tick's vertex, a cross's crossing, otherwise the middle.
  double length = 0;
  double density = 0;
  double fill = 0;
  double weight = 0;
  double rim = 0;  // The share of its hull's outline that ink follows.
  int darkness = 0;
};

// The blank's print, where a pen can be neither seen nor ruled out.
struct Masking {
  cv::Mat halo;
  int from = 0;

  bool hides(cv::Point pixel) const {
    return cv::Rect({}, halo.size()).contains(pixel) && halo.at<uchar>(pixel) >= from;
  }
};

Figure figure_of(const Trace& trace, const Masking& masking);

}  // namespace formtally
