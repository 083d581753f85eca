#include "learn/propose_options.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

namespace formtally {
namespace {

constexpr double kProposePxPerMm = 8;
constexpr double kProposedBoxLeast = 2.2;  // Smaller rings are letters.
constexpr double kProposedBoxMost = 9;     // Larger ones are table cells and write-in fields.
constexpr double kLoneGlyphLeast = 1.5;
constexpr double kLoneGlyphMost = 5;
constexpr double kLoneGlyphBefore = 2.5;  // Wider than the space between words.
constexpr double kLoneGlyphAfter = 0.7;   // Wider than the space between letters.
constexpr double kRowReach = 50;          // Further apart, boxes belong to items side by side.
constexpr double kColumnReach = 25;       // An option of five lines.
constexpr double kSentenceIndent = 10;  // A lone character this near a column of options is a word of theirs.
constexpr double kSameGlyph = 0.7;      // Correlation.

// A box or a lone character: what an option may be printed as.
struct Token {
  cv::Rect at;
  cv::Mat shape;  // Zero mean and unit length, so that a dot product is a correlation.
};

using TokenLink = std::pair<size_t, size_t>;

int propose_px(double mm) { return cvRound(mm * kProposePxPerMm); }

Box proposed_box(const cv::Rect& r) {
  return {r.x / kProposePxPerMm, r.y / kProposePxPerMm, r.width / kProposePxPerMm,
          r.height / kProposePxPerMm};
}

bool bare_paper(const cv::Mat& ink, const cv::Rect& region) {
  const cv::Rect inside = region & cv::Rect({}, ink.size());
  return inside.empty() || cv::countNonZero(ink(inside)) <= 3;
}

Token token_at(const cv::Mat& ink, const cv::Rect& at) {
  cv::Mat shape;
  cv::resize(ink(at), shape, {8, 10}, 0, 0, cv::INTER_AREA);
  shape.convertTo(shape, CV_32F);
  shape -= cv::mean(shape);
  return {at, shape / (cv::norm(shape) + 1e-6)};
}

cv::Mat without_rules(const cv::Mat& ink) {
  cv::Mat across;
  cv::Mat down;
  const int length = propose_px(kProposedBoxMost + 1);
  cv::morphologyEx(ink, across, cv::MORPH_OPEN, cv::Mat::ones(1, length, CV_8U));
  cv::morphologyEx(ink, down, cv::MORPH_OPEN, cv::Mat::ones(length, 1, CV_8U));
  cv::Mat rules;
  cv::dilate(across | down, rules, cv::Mat());
  return ink & ~rules;
}

// An empty square or ring that is no part of a word.
bool is_tick_box(const cv::Mat& ink, const std::vector<cv::Point>& outline, const cv::Rect& at) {
  const int side = std::min(at.width, at.height);
  const int longest = std::max(at.width, at.height);
  if (side < propose_px(kProposedBoxLeast) || longest > propose_px(kProposedBoxMost)) return false;
  const double filled = cv::contourArea(outline) / ((at.width - 1) * (at.height - 1));
  const bool square = filled > 0.88 && longest < 1.35 * side;
  const bool ring = filled > 0.72 && longest < 1.08 * side;  // The letter O is taller than it is wide.
  const cv::Rect middle(at.x + at.width / 4, at.y + at.height / 4, at.width / 2, at.height / 2);
  const int gap = propose_px(kLoneGlyphAfter);
  // A square may have a small digit tucked against it, and a scanned blank may have a speck in it.
  return (square || (ring && bare_paper(ink, {at.br().x, at.y, gap, at.height}))) &&
         bare_paper(ink, {at.x - gap, at.y, gap, at.height}) &&
         cv::countNonZero(ink(middle)) < middle.area() / 6;
}

// Only the upper part counts after it, which lets a full stop follow.
bool is_lone_glyph(const cv::Mat& ink, const cv::Rect& at) {
  const int before = propose_px(kLoneGlyphBefore);
  return at.height >= propose_px(kLoneGlyphLeast) && at.height <= propose_px(kLoneGlyphMost) &&
         at.width < 1.3 * at.height && bare_paper(ink, {at.x - before, at.y, before, at.height}) &&
         bare_paper(ink, {at.br().x, at.y, propose_px(kLoneGlyphAfter), at.height * 2 / 3});
}

bool same_glyph(const Token& a, const Token& b) { return a.shape.dot(b.shape) > kSameGlyph; }

cv::Point token_centre(const Token& token) { return (token.at.tl() + token.at.br()) / 2; }

// Links each token to the next in its row, or else in its column with no heading between them.
std::vector<TokenLink> link_tokens(const cv::Mat& ink, const std::vector<Token>& tokens, bool across) {
  std::vector<TokenLink> links;
  for (size_t from = 0; from < tokens.size(); ++from) {
    int nearest = propose_px(across ? kRowReach : kColumnReach);
    size_t next = from;
    for (size_t to = 0; to < tokens.size(); ++to) {
      const cv::Point step = token_centre(tokens[to]) - token_centre(tokens[from]);
      const int along = across ? step.x : step.y;
      if (along > 0 && along < nearest && std::abs(across ? step.y : step.x) <= propose_px(1.2)) {
        nearest = along;
        next = to;
      }
    }
    const cv::Rect& above = tokens[from].at;
    const cv::Rect between(above.x - propose_px(6), above.br().y + 3, above.width + propose_px(6),
                           tokens[next].at.y - above.br().y - 6);
    if (next != from && (across || bare_paper(ink, between))) links.emplace_back(from, next);
  }
  return links;
}

// Options repeat from item to item, 0 then 1 or a then b, as item numbers and stray letters do not.
std::vector<TokenLink> repeated_links(const std::vector<Token>& tokens, const std::vector<TokenLink>& links) {
  const auto alike = [&](size_t a, size_t b) { return same_glyph(tokens[a], tokens[b]); };
  std::vector<TokenLink> kept;
  for (const TokenLink& link : links) {
    const auto repeats = std::count_if(links.begin(), links.end(), [&](const TokenLink& other) {
      return alike(link.first, other.first) && alike(link.second, other.second);
    });
    if (repeats >= 2 && !alike(link.first, link.second)) kept.push_back(link);
  }
  return kept;
}

// Follows the links into chains, each token into one chain at most.
std::vector<std::vector<size_t>> take_chains(const std::vector<TokenLink>& links, size_t shortest,
                                             std::vector<bool>& used) {
  const size_t none = used.size();
  std::vector<size_t> next(used.size(), none);
  std::vector<bool> follows(used.size());
  for (const TokenLink& link : links) {
    if (used[link.first] || used[link.second] || follows[link.second]) continue;
    next[link.first] = link.second;
    follows[link.second] = true;
  }
  std::vector<std::vector<size_t>> chains;
  for (size_t first = 0; first < used.size(); ++first) {
    std::vector<size_t> chain;
    for (size_t i = first; i != none && !follows[first]; i = next[i]) chain.push_back(i);
    if (chain.size() < shortest) continue;
    for (const size_t i : chain) used[i] = true;
    chains.push_back(std::move(chain));
  }
  return chains;
}

std::vector<std::vector<Box>> items_of(const cv::Mat& ink, const std::vector<Token>& tokens,
                                       Marking marking) {
  std::vector<std::vector<Box>> items;
  std::vector<bool> used(tokens.size());
  const auto take = [&](bool across, size_t shortest) {
    std::vector<TokenLink> links = link_tokens(ink, tokens, across);
    if (marking == Marking::circle) links = repeated_links(tokens, links);
    for (const std::vector<size_t>& chain : take_chains(links, shortest, used)) {
      // Where options run 0, 1, 2, what starts at 1 is a numbered list.
      const auto ends_like_its_start = [&](const TokenLink& link) {
        return same_glyph(tokens[link.second], tokens[chain[0]]);
      };
      if (marking == Marking::circle && !across &&
          std::count_if(links.begin(), links.end(), ends_like_its_start) >= 2)
        continue;
      items.emplace_back();
      for (const size_t i : chain) items.back().push_back(proposed_box(tokens[i].at));
    }
  };
  // A digit and the "I" that starts its sentence look like a row of two, so those come last.
  take(true, 3);
  take(false, 3);
  for (const auto& item : items) {
    const Box column = united(item.front(), item.back());
    const Box sentences{column.x, column.y - 1, column.width + kSentenceIndent,
                        column.height + kSentenceIndent};
    for (size_t i = 0; i < tokens.size() && column.height > column.width; ++i) {
      const Point place = proposed_box(tokens[i].at).centre();
      if (sentences.contains(place) && place.x > column.right()) used[i] = true;
    }
  }
  take(true, 2);
  take(false, 2);
  return items;
}

size_t options_in(const std::vector<std::vector<Box>>& items) {
  size_t count = 0;
  for (const auto& item : items) count += item.size();
  return count;
}

// Down the page, and a column at a time when each half holds its own share of the items.
void sort_for_reading(std::vector<std::vector<Box>>& items, double width) {
  const auto on_right = [&](const std::vector<Box>& item) { return item.front().x > width / 2; };
  const size_t right = std::count_if(items.begin(), items.end(), on_right);
  const bool columns = 3 * right >= items.size() && 3 * right <= 2 * items.size();
  const auto rank = [&](const std::vector<Box>& item) {
    return std::tuple(columns && on_right(item), cvRound(item.front().y / 3), item.front().x);
  };
  std::sort(items.begin(), items.end(), [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
}

}  // namespace

Proposal propose_options(const cv::Mat& grey, double width) {
  const double scale = kProposePxPerMm * width / grey.cols;
  cv::Mat ink;
  cv::resize(grey, ink, {}, scale, scale, scale < 1 ? cv::INTER_AREA : cv::INTER_CUBIC);
  cv::adaptiveThreshold(ink, ink, 255, cv::ADAPTIVE_THRESH_MEAN_C, cv::THRESH_BINARY_INV, 41, 35);
  ink = without_rules(ink);

  std::vector<std::vector<cv::Point>> outlines;
  std::vector<cv::Vec4i> nesting;
  cv::findContours(ink, outlines, nesting, cv::RETR_CCOMP, cv::CHAIN_APPROX_SIMPLE);
  Proposal proposal;
  std::vector<Token> boxes;
  std::vector<Token> glyphs;
  for (size_t i = 0; i < outlines.size(); ++i) {
    if (nesting[i][3] >= 0) continue;  // A hole.
    const cv::Rect at = cv::boundingRect(outlines[i]);
    const bool box = is_tick_box(ink, outlines[i], at);
    const bool glyph = is_lone_glyph(ink, at);  // An O may be either.
    if (box) boxes.push_back(token_at(ink, at));
    if (glyph) glyphs.push_back(token_at(ink, at));
    if (box || glyph) proposal.candidates.push_back(proposed_box(at));
  }

  proposal.items = items_of(ink, boxes, Marking::checkbox);
  // A digit beside each box names it, and it is the box that is marked: boxes win a near tie.
  auto circled = items_of(ink, glyphs, Marking::circle);
  if (options_in(circled) > 2 * options_in(proposal.items)) {
    proposal.marking = Marking::circle;
    // Rows of boxes may stand among digits, but rings in a column are their zeros.
    std::erase_if(proposal.items, [](const std::vector<Box>& item) {
      return item.size() < 3 || item[0].height > item[1].x - item[0].x;
    });
    proposal.items.insert(proposal.items.end(), circled.begin(), circled.end());
  }
  sort_for_reading(proposal.items, width);
  return proposal;
}

}  // namespace formtally
