#pragma once

#include <string>
#include <vector>

#include "specimen/paper.h"
#include "specimen/random.h"

namespace formtally::specimen {

// The outline of an area in which the print can no longer be seen, in millimetres.
struct Hidden {
  std::vector<cv::Point2f> outline;

  // How far a place lies inside the area; negative outside it.
  double depth(Point place) const;
};

// What happens to a sheet between the pen and the scanner:
//   "holes", "dust"          along the left edge; all over (`at` is not used)
//   "crease", "streak"       a fold line across `at`; a line down the page through it
//   "sticker"                a label that covers `at`
//   "folded-over", "cut-off" the nearer corner folded over `at`; the page lost from `at` to the nearer end
// The first four hide nothing.
Hidden damage(Paper& paper, const std::string& kind, const Box& at, Random& random);

// Lets `back`, a page of the same size, show through mirrored. `strength` is 0.1 for office paper.
void show_through(Paper& paper, const Paper& back, double strength);

}  // namespace formtally::specimen
