#include "marks/choice.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "marks/pixels.h"

namespace formtally {
namespace {

// A tick's vertex sits low in its box, and an underline below its digit.
constexpr double kVertexDropMm = 0.9;
constexpr double kUnderlineDropMm = 1.8;

// The option nearest a point, and how far along the way to another the point lies.
OptionChoice nearest_to(cv::Point2f point, const std::vector<Spot>& spots) {
  const Spot best = std::ranges::min(spots, {}, [&](const Spot& spot) {
    const cv::Point2f off = point - spot.centre();
    return off.dot(off);
  });
  OptionChoice choice{best, best};
  for (const Spot& spot : spots) {
    const cv::Point2f way = spot.centre() - best.centre();
    if (spot.option == best.option) continue;
    const double lean = 2 * way.dot(point - best.centre()) / std::max(way.dot(way), 0.01F);
    if (lean > choice.lean) choice = {best, spot, lean};
  }
  return choice;
}

// A ring that takes in most of another digit leans further than its middle shows.
OptionChoice ring_choice(const Figure& figure, const std::vector<Spot>& spots, const cv::Mat& print) {
  OptionChoice choice = nearest_to(figure.middle, spots);
  const double own = print_enclosed(figure, choice.best.option->at, print);
  const double lean = choice.lean;
  // A tall, wide open ring that stands on another option may be a long tick there.
  const bool like_a_tick = figure.density < 0.75 && figure.extent.height > 1.25 * figure.extent.width;
  for (const Spot& spot : spots) {
    if (like_a_tick && spot.option != choice.best.option &&
        spot.option->at.grown(0.3).contains({figure.foot.x, figure.foot.y}))
      return {choice.best, spot, 1};
    if (spot.option == choice.best.option || !figure.extent.contains(spot.option->at.centre())) continue;
    const double enclosed = print_enclosed(figure, spot.option->at, print) / std::max(own, 0.5);
    const double weighed = enclosed > 0.98 && encloses(figure.extent.grown(-0.5), spot.option->at)
                               ? 1
                               : lean + 0.6 * (enclosed - 0.5);
    if (weighed > choice.lean) choice = {choice.best, spot, std::min(weighed, 1.0)};
  }
  return choice;
}

// A rising stroke may be a slash, meant where its middle is, or a long tick whose short arm is lost in
// the print, meant where its foot is. A box that alone holds its ink settles which.
OptionChoice stroke_choice(const Figure& figure, const std::vector<Spot>& spots) {
  const OptionChoice by_middle = nearest_to(figure.middle, spots);
  const OptionChoice by_foot = nearest_to(figure.foot - cv::Point2f(0, kVertexDropMm), spots);
  const bool rising = figure.foot.x < figure.middle.x && figure.extent.height > 0.5 * figure.extent.width;
  if (!rising || (by_middle.best.option == by_foot.best.option && by_middle.lean < 0.5)) return by_middle;
  const std::optional<OptionChoice> by_ink =
      highest(spots, 1.2, [&](const OptionPlace& option) { return length_within(figure, option.at); });
  if (by_ink && by_ink->best.option == by_foot.best.option)
    return {by_foot.best, by_middle.best.option == by_foot.best.option ? by_middle.rival : by_middle.best,
            std::max(by_foot.lean, 2 * by_ink->lean)};
  const bool through_middle = by_ink && by_ink->best.option == by_middle.best.option && by_ink->lean < 0.3;
  if (through_middle || by_middle.best.option == by_foot.best.option) return by_middle;
  return {by_middle.best, by_foot.best, 1};
}

// The strokes of a cross meet near its middle. If the two point to different options, it may be a tick
// whose tail runs through a streak.
OptionChoice cross_choice(const Figure& figure, const std::vector<Spot>& spots) {
  const OptionChoice by_crossing = nearest_to(figure.focus, spots);
  const OptionChoice by_middle = nearest_to(figure.middle, spots);
  if (by_middle.best.option == by_crossing.best.option) return by_crossing;
  return {by_crossing.best, by_middle.best, 1};
}

// A shape can be misjudged, so a tick or cross is in doubt when its foot stands well inside another
// box, or when another box holds most of it while its focus is in none.
OptionChoice checked_by_ink(const Figure& figure, OptionChoice choice, const std::vector<Spot>& spots) {
  constexpr double kWellInsideMm = 0.5;
  const double own = length_within(figure, choice.best.option->at);
  for (const Spot& spot : spots) {
    if (spot.option == choice.best.option) continue;
    const Box& other = spot.option->at;
    const double held = length_within(figure, other);
    const bool stands_in =
        other.grown(-kWellInsideMm).contains({figure.foot.x, figure.foot.y}) && held > own / 2;
    // A cross in the gap between two boxes has its ink there, wherever its lowest arm ends.
    const bool astride = held > 0.5 && own < figure.length / 5 && choice.lean > 0.5;
    if (stands_in || astride || (own == 0 && held > figure.length / 2)) choice = {choice.best, spot, 1};
  }
  return choice;
}

}  // namespace

double length_within(const Figure& figure, const Box& box) {
  const auto within = std::ranges::count_if(figure.line, [&](cv::Point2f p) {
    return box.contains({p.x, p.y});
  });
  return figure.length * static_cast<double>(within) / std::max<double>(1, figure.line.size());
}

double print_enclosed(const Figure& figure, const Box& box, const cv::Mat& print) {
  constexpr int kPrinted = 70;
  const cv::Rect page({}, print.size());
  const cv::Rect columns = pixels_of({figure.extent.x, box.y, figure.extent.width, box.height});
  const cv::Rect area = pixels_of(box) & columns & page;
  if (area.empty() || (area & pixels_of(figure.extent)).empty()) return 0;
  std::vector<cv::Point> corners;
  for (const cv::Point2f p : figure.hull) corners.push_back(cv::Point(p * kWorkPxPerMm) - area.tl());
  cv::Mat inside = cv::Mat::zeros(area.size(), CV_8U);
  cv::fillConvexPoly(inside, corners, 255);
  const cv::Mat printed = print(area) > kPrinted;
  return cv::countNonZero(printed & inside) / (cv::countNonZero(printed) + 1.0);
}

std::optional<OptionChoice> highest(const std::vector<Spot>& spots, double least, const OptionScore& score) {
  std::vector<std::pair<double, Spot>> scored;
  scored.reserve(spots.size() + 1);
  for (const Spot& spot : spots) scored.emplace_back(score(*spot.option), spot);
  std::stable_sort(scored.begin(), scored.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  scored.emplace_back(0, scored[0].second);
  if (scored[0].first < least) return std::nullopt;
  return OptionChoice{scored[0].second, scored[1].second, scored[1].first / scored[0].first};
}

Spot spot_at_foot(const Figure& figure, const std::vector<Spot>& spots) {
  return nearest_to(figure.foot - cv::Point2f(0, kVertexDropMm), spots).best;
}

OptionChoice choice_at_middle(const Figure& figure, const std::vector<Spot>& spots) {
  return nearest_to(figure.middle, spots);
}

bool is_bare_stroke(const Figure& figure) {
  return figure.shape == MarkShape::slash || figure.shape == MarkShape::other;
}

cv::Point2f aim_of(const Figure& figure, const std::vector<Spot>& spots) {
  const auto holds_focus = [&](const Spot& spot) {
    const Box box = spot.option->at.grown(0.2);
    return box.contains({figure.focus.x, figure.focus.y}) || box.contains({figure.foot.x, figure.foot.y});
  };
  if (figure.shape == MarkShape::tick && std::ranges::any_of(spots, holds_focus)) return figure.focus;
  if (figure.shape == MarkShape::tick)
    return figure.focus - cv::Point2f(0, std::min(kVertexDropMm, figure.extent.height / 3));
  if (figure.shape == MarkShape::underline) return figure.focus - cv::Point2f(0, kUnderlineDropMm);
  return figure.focus;
}

OptionChoice choice_for(const Figure& figure, cv::Point2f aim, const std::vector<Spot>& spots,
                        const cv::Mat& print) {
  if (figure.shape == MarkShape::ring) return ring_choice(figure, spots, print);
  if (figure.shape == MarkShape::cross) return checked_by_ink(figure, cross_choice(figure, spots), spots);
  return checked_by_ink(
      figure, is_bare_stroke(figure) ? stroke_choice(figure, spots) : nearest_to(aim, spots), spots);
}

}  // namespace formtally
