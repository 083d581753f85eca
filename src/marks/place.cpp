#include "marks/place.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "marks/pixels.h"

namespace formtally {
namespace {

// How far from its digit or box a mark may sit, in millimetres: well out to the side, but on its line.
constexpr double kReachSideways = 9;
constexpr double kReachUpDown = 3.5;
// A ring or line wider than this is about a sentence, not a digit.
constexpr double kWidestOnDigit = 13;

constexpr double kTallestMarkMm = 19;
// A tick's vertex sits low in its box, and an underline below its digit.
constexpr double kVertexDropMm = 0.9;
constexpr double kUnderlineDropMm = 1.8;

struct Spot {
  size_t item = 0;
  const OptionPlace* option = nullptr;

  cv::Point2f centre() const { return cv::Point2d(option->at.centre().x, option->at.centre().y); }
};

std::vector<Spot> spots_of(const LayoutPage& page) {
  std::vector<Spot> spots;
  for (size_t item = 0; item < page.items.size(); ++item) {
    for (const OptionPlace& option : page.items[item].options) spots.push_back({item, &option});
  }
  return spots;
}

// How far a point is outside a box, along each axis.
cv::Point2d outside(const Box& box, cv::Point2f p) {
  return {std::max({box.x - p.x, p.x - box.right(), 0.0}), std::max({box.y - p.y, p.y - box.bottom(), 0.0})};
}

double length_within(const Figure& figure, const Box& box) {
  const auto within = std::ranges::count_if(figure.line, [&](cv::Point2f p) {
    return box.contains({p.x, p.y});
  });
  return figure.length * static_cast<double>(within) / std::max<double>(1, figure.line.size());
}

// The share of the print in `box`, as far as the hull reaches sideways, that the hull takes in.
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

struct Choice {
  Spot best;
  Spot rival;
  double lean = 0;
};

// The option nearest a point, and how far along the way to another the point lies.
Choice nearest_to(cv::Point2f point, const std::vector<Spot>& spots) {
  const Spot best = std::ranges::min(spots, {}, [&](const Spot& spot) {
    const cv::Point2f off = point - spot.centre();
    return off.dot(off);
  });
  Choice choice{best, best};
  for (const Spot& spot : spots) {
    const cv::Point2f way = spot.centre() - best.centre();
    if (spot.option == best.option) continue;
    const double lean = 2 * way.dot(point - best.centre()) / std::max(way.dot(way), 0.01F);
    if (lean > choice.lean) choice = {best, spot, lean};
  }
  return choice;
}

// The option that scores highest, leaning as much as the next one scores against it.
template <typename Score>
std::optional<Choice> highest(const std::vector<Spot>& spots, double least, Score score) {
  std::vector<std::pair<double, Spot>> scored;
  scored.reserve(spots.size() + 1);
  for (const Spot& spot : spots) scored.emplace_back(score(*spot.option), spot);
  std::stable_sort(scored.begin(), scored.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  scored.emplace_back(0, scored[0].second);
  if (scored[0].first < least) return std::nullopt;
  return Choice{scored[0].second, scored[1].second, scored[1].first / scored[0].first};
}

Box whole_of(const OptionPlace& option) {
  // A form file does not say where the words are; they mostly follow the letter.
  constexpr double kUsualWordsMm = 15;
  if (!option.sentence.empty()) return united(option.at, option.sentence);
  return {option.at.x, option.at.y, option.at.width + kUsualWordsMm, option.at.height};
}

// The point of a figure that the respondent aimed at the digit or box.
cv::Point2f aim_of(const Figure& figure, const std::vector<Spot>& spots) {
  const auto holds_focus = [&](const Spot& spot) {
    return spot.option->at.grown(0.2).contains({figure.focus.x, figure.focus.y});
  };
  if (figure.shape == MarkShape::tick && std::ranges::any_of(spots, holds_focus)) return figure.focus;
  if (figure.shape == MarkShape::tick)
    return figure.focus - cv::Point2f(0, std::min(kVertexDropMm, figure.extent.height / 3));
  if (figure.shape == MarkShape::underline) return figure.focus - cv::Point2f(0, kUnderlineDropMm);
  return figure.focus;
}

Mark mark_for(const Figure& figure, const Spot& spot, MarkPlace place) {
  return {.shape = figure.shape,
          .place = place,
          .value = spot.option->value,
          .extent = figure.extent,
          .length = figure.length,
          .density = figure.density,
          .fill = figure.fill,
          .weight = figure.weight,
          .darkness = figure.darkness};
}

std::vector<Placed> on_option(const Figure& figure, const Choice& choice, double stray) {
  // From here the rival's item must hear of the mark too.
  constexpr double kSharedLean = 0.7;
  std::vector<Placed> placed;
  for (const Spot& spot : {choice.best, choice.rival}) {
    if (!placed.empty() && (spot.item == choice.best.item || choice.lean < kSharedLean)) break;
    Mark mark = mark_for(figure, spot, MarkPlace::option);
    mark.lean = choice.lean;
    mark.stray = stray;
    placed.push_back({spot.item, mark});
  }
  return placed;
}

// A ring that takes in most of another digit leans further than its middle shows.
Choice ring_choice(const Figure& figure, const std::vector<Spot>& spots, const cv::Mat& print) {
  Choice choice = nearest_to(figure.middle, spots);
  const double own = print_enclosed(figure, choice.best.option->at, print);
  const double lean = choice.lean;
  for (const Spot& spot : spots) {
    if (spot.option == choice.best.option || !figure.extent.contains(spot.option->at.centre())) continue;
    const double enclosed = print_enclosed(figure, spot.option->at, print) / std::max(own, 0.5);
    const double weighed = enclosed > 0.98 && encloses(figure.extent.grown(-0.5), spot.option->at)
                               ? 1
                               : lean + 0.6 * (enclosed - 0.5);
    if (weighed > choice.lean) choice = {choice.best, spot, std::min(weighed, 1.0)};
  }
  return choice;
}

bool is_bare_stroke(const Figure& figure) {
  return figure.shape == MarkShape::slash || figure.shape == MarkShape::other;
}

// A rising stroke may be a slash, meant where its middle is, or a long tick whose short arm is lost in
// the print, meant where its foot is. A box that alone holds its ink settles which.
Choice stroke_choice(const Figure& figure, const std::vector<Spot>& spots) {
  const Choice by_middle = nearest_to(figure.middle, spots);
  const Choice by_foot = nearest_to(figure.foot - cv::Point2f(0, kVertexDropMm), spots);
  const bool rising = figure.foot.x < figure.middle.x && figure.extent.height > 0.5 * figure.extent.width;
  if (!rising || (by_middle.best.option == by_foot.best.option && by_middle.lean < 0.5)) return by_middle;
  const std::optional<Choice> by_ink =
      highest(spots, 1.2, [&](const OptionPlace& option) { return length_within(figure, option.at); });
  if (by_ink && by_ink->best.option == by_foot.best.option)
    return {by_foot.best, by_middle.best.option == by_foot.best.option ? by_middle.rival : by_middle.best,
            std::max(by_foot.lean, 2 * by_ink->lean)};
  const bool through_middle = by_ink && by_ink->best.option == by_middle.best.option && by_ink->lean < 0.3;
  if (through_middle || by_middle.best.option == by_foot.best.option) return by_middle;
  return {by_middle.best, by_foot.best, 1};
}

// A shape can be misjudged, so a tick or cross is in doubt when its foot stands well inside another
// box, or when another box holds most of it while its focus is in none.
Choice checked_by_ink(const Figure& figure, Choice choice, const std::vector<Spot>& spots) {
  constexpr double kWellInsideMm = 0.5;
  const double own = length_within(figure, choice.best.option->at);
  for (const Spot& spot : spots) {
    if (spot.option == choice.best.option) continue;
    const Box& other = spot.option->at;
    const double held = length_within(figure, other);
    const bool stands_in =
        other.grown(-kWellInsideMm).contains({figure.foot.x, figure.foot.y}) && held > own / 2;
    if (stands_in || (own == 0 && held > figure.length / 2)) choice = {choice.best, spot, 1};
  }
  return choice;
}

Choice choice_for(const Figure& figure, cv::Point2f aim, const std::vector<Spot>& spots,
                  const cv::Mat& print) {
  if (figure.shape == MarkShape::ring) return ring_choice(figure, spots, print);
  return checked_by_ink(
      figure, is_bare_stroke(figure) ? stroke_choice(figure, spots) : nearest_to(aim, spots), spots);
}

std::vector<Placed> at_digit(const Figure& figure, const std::vector<Spot>& spots, const cv::Mat& print) {
  if (figure.extent.height > kTallestMarkMm || figure.extent.width > kTallestMarkMm ||
      figure.shape == MarkShape::writing)
    return {};
  const cv::Point2f aim = aim_of(figure, spots);
  const Choice choice = choice_for(figure, aim, spots, print);
  const OptionPlace& option = *choice.best.option;
  cv::Point2d off = outside(option.at, aim);
  if (is_bare_stroke(figure) && length_within(figure, option.at) > 1) off = {};
  if (off.x > kReachSideways || off.y > kReachUpDown) return {};
  if (!option.sentence.empty() && figure.extent.x > option.sentence.x - 0.5 &&
      option.sentence.x > option.at.x)
    return {};
  return on_option(figure, choice, off.y + off.x / 3);
}

std::vector<Placed> around_sentence(const Figure& figure, const std::vector<Spot>& spots,
                                    const cv::Mat& print) {
  constexpr double kLeastEnclosed = 0.35;
  const std::optional<Choice> choice = highest(spots, kLeastEnclosed, [&](const OptionPlace& option) {
    const Box whole = whole_of(option);
    const double shared = std::min(whole.right(), figure.extent.right()) - std::max(whole.x, figure.extent.x);
    return shared < std::min(whole.width, figure.extent.width) / 2 ? 0 : print_enclosed(figure, whole, print);
  });
  if (!choice) return {};
  // A ring around a few words in the middle stresses them, and may not choose the option.
  const Box whole = whole_of(*choice->best.option);
  if (figure.extent.x > choice->best.option->at.right() && figure.extent.width < whole.width / 2) return {};
  return on_option(figure, *choice, 0);
}

std::vector<Placed> under_sentence(const Figure& figure, const std::vector<Spot>& spots) {
  // From the middle of a line of text down to where a pen underlines it.
  constexpr double kHighestMm = 0.6;
  constexpr double kLowestBelowMm = 1.6;
  const std::optional<Choice> choice = highest(spots, figure.length * 0.55, [&](const OptionPlace& option) {
    const Box whole = whole_of(option);
    const double top = option.at.centre().y + kHighestMm;
    const Box& words = option.sentence.empty() ? whole : option.sentence;
    const bool from_start = figure.extent.x < words.x + words.width / 3 &&
                            figure.extent.right() > words.x + std::min(words.width / 2, 12.0);
    return from_start ? length_within(figure, {whole.x - 8, top, whole.width + 16,
                                               whole.bottom() + kLowestBelowMm - top})
                      : 0;
  });
  return choice ? on_option(figure, *choice, 0) : std::vector<Placed>{};
}

// Ink that chooses no option still matters to each item that it runs over, or stands level with.
void add_overruns(const Figure& figure, const std::vector<Spot>& spots, std::vector<Placed>& placed) {
  constexpr double kLeastOnDigitMm = 2;
  constexpr double kLeastOnSentenceMm = 3;
  constexpr double kReachAsideMm = 18;
  const size_t chosen = placed.size();
  for (const Spot& spot : spots) {
    if (std::ranges::count(placed, spot.item, &Placed::item) > 0) continue;
    const OptionPlace& option = *spot.option;
    const bool covered = figure.shape == MarkShape::blot && figure.extent.contains(option.at.centre());
    // A figure that chose nothing may hold a true mark that merged with a stain or a sticker's edge.
    const double reach = chosen > 0 || figure.shape == MarkShape::writing ? 0.3 : 2;
    if (covered || length_within(figure, option.at.grown(reach)) > kLeastOnDigitMm) {
      placed.push_back({spot.item, mark_for(figure, spot, MarkPlace::option)});
      placed.back().mark.lean = 1;
    }
  }
  if (chosen > 0) return;
  for (const Spot& spot : spots) {
    const double on_words = length_within(figure, spot.option->sentence.grown(0.8));
    if (spot.option->sentence.empty() || on_words < std::min(kLeastOnSentenceMm, figure.length * 0.9))
      continue;
    placed.push_back({spot.item, mark_for(figure, spot, MarkPlace::sentence)});
    placed.back().mark.length = on_words;
  }
  if (!placed.empty()) return;
  const auto apart = [&](const Spot& spot) {
    const cv::Point2d off = outside(whole_of(*spot.option), figure.focus);
    return off.x + 5 * off.y;
  };
  const Spot nearest = std::ranges::min(spots, {}, apart);
  if (apart(nearest) < kReachAsideMm)
    placed.push_back({nearest.item, mark_for(figure, nearest, MarkPlace::aside)});
}

}  // namespace

std::vector<Placed> place_figure(const Figure& figure, const LayoutPage& page, const cv::Mat& print) {
  const std::vector<Spot> spots = spots_of(page);
  if (spots.empty()) return {};
  std::vector<Placed> placed;
  const bool wide = figure.extent.width > kWidestOnDigit && figure.extent.width > 1.5 * figure.extent.height;
  if (figure.shape == MarkShape::underline) {
    if (!wide) placed = at_digit(figure, spots, print);
    if (placed.empty()) placed = under_sentence(figure, spots);
  } else if (wide && figure.shape == MarkShape::ring) {
    placed = around_sentence(figure, spots, print);
  } else {
    placed = at_digit(figure, spots, print);
  }
  add_overruns(figure, spots, placed);
  return placed;
}

}  // namespace formtally
