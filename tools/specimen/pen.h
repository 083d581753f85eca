#pragma once

#include <opencv2/core/types.hpp>
#include <string>
#include <vector>

#include "specimen/paper.h"
#include "specimen/random.h"

namespace formtally::specimen {

using Stroke = std::vector<cv::Point2d>;
using Figure = std::vector<Stroke>;

struct Pen {
  std::string name = "ballpoint";
  cv::Vec3b colour = {35, 30, 30};  // BGR.
  double width = 0.4;               // Millimetres.
  double grain = 0.1;               // The share of the ink that the paper's tooth may hold back.
};

// "ballpoint", "blue", "red", "felt" or "pencil".
Pen pen_named(const std::string& name);
Pen random_pen(Random& random);

// Draws strokes given in millimetres, with uneven pressure.
void draw(Paper& paper, const Figure& figure, const Pen& pen, Random& random);

// The box around a figure's points.
Box bounds(const Figure& figure);

}  // namespace formtally::specimen
