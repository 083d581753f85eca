#pragma once

#include <functional>
#include <opencv2/core/mat.hpp>
#include <optional>
#include <vector>

#include "form/layout.h"
#include "marks/figure.h"

// Which option a figure is aimed at, and how nearly it is aimed at another.

namespace formtally {

// An option, and the place of its item in the page's list.
struct Spot {
  size_t item = 0;
  const OptionPlace* option = nullptr;

  cv::Point2f centre() const { return cv::Point2d(option->at.centre().x, option->at.centre().y); }
};

struct OptionChoice {
  Spot best;
  Spot rival;
  double lean = 0;
};

// Millimetres of the figure's strokes.
double length_within(const Figure& figure, const Box& box);

// The share of the print in `box`, as far as the hull reaches sideways, that the hull takes in.
double print_enclosed(const Figure& figure, const Box& box, const cv::Mat& print);

using OptionScore = std::function<double(const OptionPlace&)>;

// The option that scores highest, leaning as much as the next one scores against it.
std::optional<OptionChoice> highest(const std::vector<Spot>& spots, double least, const OptionScore& score);

// A stroke whose shape does not show where it was aimed.
bool is_bare_stroke(const Figure& figure);

// The options that a figure would mean as a tick, and as a ring or a cross.
Spot spot_at_foot(const Figure& figure, const std::vector<Spot>& spots);
OptionChoice choice_at_middle(const Figure& figure, const std::vector<Spot>& spots);

// The point of a figure that the respondent aimed at the digit or box.
cv::Point2f aim_of(const Figure& figure, const std::vector<Spot>& spots);

// For a figure no larger than a mark on a digit or box.
OptionChoice choice_for(const Figure& figure, cv::Point2f aim, const std::vector<Spot>& spots,
                        const cv::Mat& print);

}  // namespace formtally
