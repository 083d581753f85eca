#include "marks/place.h"

#include <algorithm>
#include <numbers>

#include "marks/choice.h"

namespace formtally {
namespace {

// How far from its digit or box a mark may sit, in millimetres: well out to the side, but on its line.
constexpr double kReachSideways = 9;
constexpr double kReachUpDown = 3.5;
// A ring or line wider than this is about a sentence, not a digit.
constexpr double kWidestOnDigit = 13;

constexpr double kTallestMarkMm = 19;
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

Box whole_of(const OptionPlace& option) {
  // A form file does not say where the words are; they mostly follow the letter.
  constexpr double kUsualWordsMm = 15;
  if (!option.sentence.empty()) return united(option.at, option.sentence);
  return {option.at.x, option.at.y, option.at.width + kUsualWordsMm, option.at.height};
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

std::vector<Placed> on_option(const Figure& figure, const OptionChoice& choice, double stray) {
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

// A solid disc in the margin, where the options start close to the paper's edge.
bool is_punch_hole(const Figure& figure) {
  constexpr double kFarthestInMm = 22;
  const Box& at = figure.extent;
  const double disc = std::numbers::pi / 4 * at.width * at.height;
  return figure.shape == MarkShape::blot && at.right() < kFarthestInMm && at.height > 4.5 &&
         std::abs(at.width / at.height - 1) < 0.25 && std::abs(figure.weight / disc - 1) < 0.09;
}

std::vector<Placed> at_digit(const Figure& figure, const std::vector<Spot>& spots, const cv::Mat& print) {
  if (figure.extent.height > kTallestMarkMm || figure.extent.width > kTallestMarkMm ||
      figure.shape == MarkShape::writing)
    return {};
  const cv::Point2f aim = aim_of(figure, spots);
  const OptionChoice choice = choice_for(figure, aim, spots, print);
  const OptionPlace& option = *choice.best.option;
  cv::Point2d off = outside(option.at, aim);
  if (is_punch_hole(figure) && figure.extent.right() < option.at.x - 1) return {};
  if (is_bare_stroke(figure) && length_within(figure, option.at) > 1) off = {};
  if (off.x > kReachSideways || off.y > kReachUpDown) return {};
  if (!option.sentence.empty() && figure.extent.x > option.sentence.x - 0.5 &&
      option.sentence.x > option.at.x)
    return {};
  std::vector<Placed> placed = on_option(figure, choice, off.y + off.x / 3);
  const bool plainly_no_tick = figure.shape == MarkShape::ring || figure.shape == MarkShape::underline;
  if (!plainly_no_tick || figure.extent.height > 1.25 * figure.extent.width) {
    placed[0].mark.foot_elsewhere = spot_at_foot(figure, spots).option != &option;
    // A cross between two boxes looks like a tick on the lower one, where print hides one of its arms.
    constexpr double kBetweenLean = 0.6;
    const OptionChoice by_middle = choice_at_middle(figure, spots);
    placed[0].mark.middle_elsewhere = by_middle.best.option != &option ||
                                      (figure.shape == MarkShape::tick && by_middle.lean > kBetweenLean);
  }
  return placed;
}

std::vector<Placed> around_sentence(const Figure& figure, const std::vector<Spot>& spots,
                                    const cv::Mat& print) {
  constexpr double kLeastEnclosed = 0.35;
  const std::optional<OptionChoice> choice = highest(spots, kLeastEnclosed, [&](const OptionPlace& option) {
    const Box whole = whole_of(option);
    const double shared = std::min(whole.right(), figure.extent.right()) - std::max(whole.x, figure.extent.x);
    // The end of a ring may reach a little way into the next column.
    const double reach = std::clamp(2 * shared / std::min(whole.width, figure.extent.width), 0.0, 1.0);
    return reach > 0 ? reach * print_enclosed(figure, whole, print) : 0;
  });
  if (!choice) return {};
  // A ring around a few words in the middle stresses them, and may not choose the option.
  const Box whole = whole_of(*choice->best.option);
  if (figure.extent.x > choice->best.option->at.right() && figure.extent.width < whole.width / 2) return {};
  return on_option(figure, *choice, 0);
}

std::vector<Placed> around_words(const Figure& figure, const std::vector<Spot>& spots, const cv::Mat& print) {
  constexpr double kLeastEnclosed = 0.8;
  const std::optional<OptionChoice> choice = highest(spots, kLeastEnclosed, [&](const OptionPlace& option) {
    const Box& words = option.sentence;
    const bool spanned = figure.extent.x < words.x + 1 && figure.extent.right() > words.right() - 1;
    return !words.empty() && spanned ? print_enclosed(figure, words, print) : 0;
  });
  return choice ? on_option(figure, *choice, 0) : std::vector<Placed>{};
}

std::vector<Placed> under_sentence(const Figure& figure, const std::vector<Spot>& spots) {
  // From the middle of a line of text down to where a pen underlines it.
  constexpr double kHighestMm = 0.6;
  constexpr double kLowestBelowMm = 1.6;
  const std::optional<OptionChoice> choice =
      highest(spots, figure.length * 0.55, [&](const OptionPlace& option) {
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
    const auto at_middle = [&](const Spot& spot) {
      return spot.option->at.grown(2.5).contains({figure.middle.x, figure.middle.y});
    };
    if (std::ranges::any_of(spots, at_middle)) placed = at_digit(figure, spots, print);
    if (placed.empty()) placed = around_sentence(figure, spots, print);
  } else {
    // A sentence of a word or two fits in a ring no wider than a digit's.
    if (figure.shape == MarkShape::ring) placed = around_words(figure, spots, print);
    if (placed.empty()) placed = at_digit(figure, spots, print);
  }
  add_overruns(figure, spots, placed);
  return placed;
}

}  // namespace formtally
