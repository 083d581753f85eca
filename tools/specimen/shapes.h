#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "specimen/pen.h"

namespace formtally::specimen {

// Strokes of real people by shape ("circle", "tick", "cross", "scribble"), each within -1 to 1.
using Recordings = std::map<std::string, std::vector<Figure>>;

// Reads {"circle": [figure, ...], ...}, where a figure is a list of strokes and a stroke one of [x, y].
Recordings load_recordings(const std::filesystem::path& file);

// One respondent's pen and habits.
struct Hand {
  Pen pen;
  double size = 1;                         // Of marks, against the usual.
  double care = 1;                         // Scales how far marks stray and wobble: 0 is a draughtsman.
  double slant = 0;                        // Radians.
  double start = 4.5;                      // The angle at which loops begin.
  double turn = -1;                        // 1 for clockwise loops.
  const Recordings* recordings = nullptr;  // Used in place of made-up shapes when given.
};

Hand random_hand(Random& random);

// Shapes that span -1 to 1, with y downwards.
Figure loop_shape(double turns, const Hand& hand, Random& random);
Figure tick_shape(const Hand& hand, Random& random);
Figure cross_shape(const Hand& hand, Random& random);
Figure scribble_shape(int passes, const Hand& hand, Random& random);

// A slightly bent line.
Stroke hand_line(cv::Point2d from, cv::Point2d to, Random& random);

// A shape stretched to a half-width and half-height, turned, and moved to `centre`.
Figure placed(Figure shape, cv::Point2d centre, cv::Size2d radii, double angle = 0);

// Handwriting that starts on the baseline at `start`. Digits are legible; letters are a scrawl.
Figure handwriting(std::string_view text, cv::Point2d start, double height, Random& random);

}  // namespace formtally::specimen
