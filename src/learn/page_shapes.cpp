#include <opencv2/imgproc.hpp>
#include <optional>

#include "align/components.h"
#include "learn/masks.h"
#include "learn/page_ink.h"
#include "learn/page_units.h"

namespace formtally {
namespace {

// From the lower case of 6 point type to the capitals of a large title.
constexpr double kLeastGlyph = 0.9;
constexpr double kTallestGlyph = 9;
// The side of a check box, inside its outline.
constexpr double kLeastBox = 1.5;
constexpr double kLargestBox = 8;
// Longer than any straight run in a word, or than a stack of check boxes that touch.
constexpr double kLevelLine = 8.5;
constexpr double kUprightLine = 20;
constexpr double kThickestRule = 0.9;
constexpr double kShortestRule = 3.2;

struct InkPiece {
  Box at;
  double density = 0;  // The share of `at` that is ink.
};

std::vector<InkPiece> pieces_of(const cv::Mat& ink) {
  std::vector<InkPiece> pieces;
  for (const Component& piece : components_of(ink))
    pieces.push_back({layout_box(piece.at), double(piece.area) / piece.at.area()});
  return pieces;
}

// A hole that is square, or as round and thinly drawn as few letters are, in an outline that stands free.
std::optional<Box> box_around(const std::vector<cv::Point>& hole, const std::vector<cv::Point>& outline,
                              const cv::Mat& ink, double cap_height) {
  const cv::Rect pixels = cv::boundingRect(hole);
  const Box inner = layout_box(pixels);
  if (std::min(inner.width, inner.height) < kLeastBox || inner.height > kLargestBox) return std::nullopt;
  const Box outer = layout_box(cv::boundingRect(outline));
  // By its hull, since a photocopy's edges are ragged.
  std::vector<cv::Point> hull;
  cv::convexHull(hole, hull);
  if (cv::contourArea(hole) < 0.88 * cv::contourArea(hull)) return std::nullopt;
  const double fill = cv::contourArea(hull) / ((pixels.width - 1) * (pixels.height - 1));
  const double aspect = inner.width / inner.height;
  const bool square = fill > 0.9 && aspect > 0.78 && aspect < 1.7;
  const bool round = fill > 0.73 && std::abs(aspect - 1) < 0.08 &&
                     std::abs(outer.width / outer.height - 1) < 0.08 && inner.width > 0.76 * outer.width &&
                     outer.height > 0.92 * cap_height;
  const double rim = (outer.width - inner.width) / 2;
  // A ring with something in it is a pen's circle round a digit.
  const bool bubble = round && cv::countNonZero(ink(layout_rect(inner.grown(-0.25 * inner.width), ink))) == 0;
  if (!square && !bubble) return std::nullopt;
  if (rim < 0.7 && outer.height - inner.height < 1.4) return outer;
  // It touches its digit or the next box. A table's cell is part of something far wider.
  if (square && outer.width < 2 * inner.width + 1) return inner.grown(std::min(rim, 0.2));
  return std::nullopt;
}

std::vector<Box> find_boxes(const cv::Mat& ink, double cap_height) {
  std::vector<std::vector<cv::Point>> contours;
  std::vector<cv::Vec4i> family;
  // A thin outline has small gaps in black and white.
  cv::Mat mended;
  cv::morphologyEx(ink, mended, cv::MORPH_CLOSE, cv::Mat::ones(3, 3, CV_8U));
  cv::findContours(mended, contours, family, cv::RETR_CCOMP, cv::CHAIN_APPROX_SIMPLE);
  std::vector<Box> boxes;
  for (size_t i = 0; i < contours.size(); ++i) {
    const int parent = family[i][3];
    if (parent < 0) continue;
    if (const auto box = box_around(contours[i], contours[parent], ink, cap_height)) boxes.push_back(*box);
  }
  return boxes;
}

// Typed underscores and worn lines come in pieces.
std::vector<Box> joined_rules(std::vector<Box> dashes) {
  std::sort(dashes.begin(), dashes.end(), [](const Box& a, const Box& b) { return a.x < b.x; });
  std::vector<Box> rules;
  for (const Box& dash : dashes) {
    const auto before = std::find_if(rules.rbegin(), rules.rend(), [&](const Box& rule) {
      return shared_height(rule, dash) > -0.1 && shared_width(rule, dash) > -0.9;
    });
    if (before == rules.rend()) {
      rules.push_back(dash);
    } else {
      *before = united(*before, dash);
    }
  }
  std::erase_if(rules, [](const Box& rule) { return rule.width < kShortestRule; });
  return rules;
}

// Long runs are rules whatever is written across them; short ones only when they stand alone.
std::vector<Box> find_rules(const cv::Mat& ink) {
  std::vector<Box> dashes;
  for (const InkPiece& piece : pieces_of(ink)) {
    if (piece.at.height <= kThickestRule && piece.at.width > 2.5 * piece.at.height)
      dashes.push_back(piece.at);
  }
  for (const InkPiece& piece : pieces_of(runs_in(ink, {layout_px(kLevelLine), 1}))) {
    if (piece.at.height * piece.density <= kThickestRule) dashes.push_back(piece.at);
  }
  return joined_rules(std::move(dashes));
}

double cap_height_of(const std::vector<InkPiece>& pieces) {
  std::vector<double> heights;
  for (const InkPiece& piece : pieces) {
    if (piece.at.height > 1.2 && piece.at.height < 6 && piece.density > 0.15)
      heights.push_back(piece.at.height);
  }
  // Capitals and tall letters make up over a third of English text.
  return heights.empty() ? 2.5 : rank_value(heights, 0.78);
}

// A square or round letter has others close by. A box has at most its digit.
bool within_a_word(const Box& box, const std::vector<InkPiece>& pieces, double cap_height) {
  bool touching = false;
  double letters = 0;
  for (const InkPiece& piece : pieces) {
    const double gap = -shared_width(box, piece.at);
    if (gap < -0.2 || gap > box.height || shared_height(box, piece.at) < 0.6 * box.height) continue;
    touching = touching || gap < 0.2 * box.height;
    letters += std::max(1.0, piece.at.width / box.height);
  }
  return box.height < 2 * cap_height && touching && letters > 1.5;
}

// Unlike a large letter, a pen's mark has no neighbour of its own size on its baseline.
bool stands_alone(const Box& at, const std::vector<InkPiece>& pieces) {
  return at.width < 2.2 * at.height && std::none_of(pieces.begin(), pieces.end(), [&](const InkPiece& other) {
           const double gap = -shared_width(at, other.at);
           return gap > -0.3 && gap < 0.6 * at.height && other.at.height > 0.65 * at.height &&
                  std::abs(other.at.bottom() - at.bottom()) < 0.3 * at.height;
         });
}

}  // namespace

PageShapes find_shapes(const cv::Mat& ink, cv::Mat& text) {
  PageShapes shapes{.rules = find_rules(ink)};
  erase_upright_lines(text, kUprightLine);
  const cv::Mat with_rules = inked(text);
  erase_level_lines(text, kLevelLine);
  const std::vector<InkPiece> pieces = pieces_of(inked(text));
  const double cap = shapes.cap_height = cap_height_of(pieces);
  shapes.boxes = find_boxes(with_rules, cap);
  std::erase_if(shapes.boxes, [&](const Box& box) { return within_a_word(box, pieces, cap); });

  for (const InkPiece& piece : pieces) {
    const Box& at = piece.at;
    const auto is_it = [&](const Box& box) {
      return box.grown(0.3).contains(at.centre()) && at.height > 0.9 * box.height;
    };
    // One no taller than a capital may be the letter O, printed for 0.
    if (at.height > 1.12 * cap && std::any_of(shapes.boxes.begin(), shapes.boxes.end(), is_it)) continue;
    const bool large = at.height > 1.5 * cap && at.width > cap;
    if (large && (piece.density < 0.2 || (piece.density < 0.5 && stands_alone(at, pieces)))) {
      shapes.strokes.push_back(at);
    } else if (at.height >= std::max(kLeastGlyph, 0.45 * cap) && at.height <= kTallestGlyph &&
               !(large && piece.density > 0.72)) {
      shapes.glyphs.push_back(at);
    }
  }
  for (const Box& box : shapes.boxes) {
    if (box.height > 1.12 * cap) cv::rectangle(text, layout_rect(box.grown(0.1), text), 255, layout_px(0.9));
  }
  return shapes;
}

}  // namespace formtally
