#include "learn/text_lines.h"

#include "learn/page_units.h"

namespace formtally {
namespace {

// In cap heights: wider than a space in any type, narrower than a gutter.
constexpr double kWidestSpace = 1.6;
// A number this short joins the text that follows it across a tab, since OCR needs the context.
constexpr double kWidestNumber = 2.8;
constexpr double kWidestTab = 5;

// Where the line's latest letters lie, which follows a slope and ignores one odd piece.
Box recent_band(const TextLine& line) {
  std::vector<double> tops, bottoms;
  for (size_t i = line.glyphs.size() - std::min<size_t>(line.glyphs.size(), 5); i < line.glyphs.size(); ++i) {
    tops.push_back(line.glyphs[i].y);
    bottoms.push_back(line.glyphs[i].bottom());
  }
  const double top = rank_value(tops);
  return {line.at.x, top, line.at.width, rank_value(bottoms, 0.4) - top};
}

// A long dash is found as a rule, but one that is above the baseline.
bool dash_between(const Box& band, const Box& glyph, const PageShapes& shapes) {
  return std::any_of(shapes.rules.begin(), shapes.rules.end(), [&](const Box& rule) {
    return rule.x > band.right() - 0.3 && rule.right() < glyph.x + 0.3 && rule.y > band.y &&
           rule.bottom() < band.bottom() - 0.2 * band.height;
  });
}

// The letters that a pen runs through are part of its stroke, and leave a gap.
bool stroke_between(const Box& band, const Box& glyph, const PageShapes& shapes) {
  return std::any_of(shapes.strokes.begin(), shapes.strokes.end(), [&](const Box& stroke) {
    return shared_height(stroke, band) > 0.5 * band.height && stroke.x < band.right() + band.height &&
           stroke.right() > glyph.x - band.height;
  });
}

// Likewise at the start of a line, where a circle round the first option cuts through its heading.
void reach_under_stroke(TextLine& line, const PageShapes& shapes) {
  constexpr double kWidestCircle = 14;
  for (const Box& stroke : shapes.strokes) {
    const bool cuts_start = stroke.x < line.at.x && stroke.x > line.at.x - kWidestCircle &&
                            stroke.right() > line.at.x - shapes.cap_height;
    const bool from_below = stroke.y > line.at.y - 1 && stroke.y < line.baseline &&
                            stroke.bottom() > line.baseline + shapes.cap_height;
    if (!cuts_start || !from_below) continue;
    line.at = united(line.at, {stroke.x, line.at.y, 1, line.at.height});
    return;
  }
}

// How well the glyph carries on the line; 0 or less when it does not.
double sequel_fit(const TextLine& line, const Box& glyph, const PageShapes& shapes) {
  const double cap_height = shapes.cap_height;
  if (glyph.x - line.at.right() > kWidestTab * cap_height || shared_height(line.at, glyph) <= 0) return 0;
  const Box band = recent_band(line);
  const double size = std::max(cap_height, std::min(band.height, glyph.height));
  const double reach = line.at.width < kWidestNumber * cap_height ? kWidestTab : kWidestSpace;
  if (glyph.x - line.at.right() > reach * size && !dash_between(band, glyph, shapes) &&
      !stroke_between(band, glyph, shapes))
    return 0;
  if (band.height > 1.5 * cap_height && glyph.height < 0.55 * band.height) return 0;
  const double shared = shared_height(band, glyph);
  if (shared < 0.5 * std::min(band.height, glyph.height)) return 0;
  return shared / std::max(band.height, glyph.height) + 0.1 * double(std::min<size_t>(line.glyphs.size(), 5));
}

// Sets the baseline, and trims off what a piece that touches the next line adds to the height.
void settle_line(TextLine& line, double cap_height) {
  std::vector<double> heights, bottoms, tops;
  for (const Box& glyph : line.glyphs) {
    heights.push_back(glyph.height);
    bottoms.push_back(glyph.bottom());
    tops.push_back(glyph.y);
  }
  const double size = std::max(cap_height, rank_value(heights, 0.7));
  const double top = std::max(line.at.y, rank_value(tops, 0.25) - 0.45 * size);
  const double bottom = std::min(line.at.bottom(), rank_value(bottoms, 0.6) + 0.45 * size);
  line.at = {line.at.x, top, line.at.width, bottom - top};
  bottoms.resize(std::min<size_t>(bottoms.size(), 14));
  line.baseline = rank_value(bottoms, 0.35);
}

}  // namespace

std::vector<TextLine> find_text_lines(const PageShapes& shapes) {
  std::vector<Box> glyphs = shapes.glyphs;
  std::stable_sort(glyphs.begin(), glyphs.end(), [](const Box& a, const Box& b) { return a.x < b.x; });
  std::vector<TextLine> lines;
  for (const Box& glyph : glyphs) {
    TextLine* best = nullptr;
    double best_fit = 0;
    for (TextLine& line : lines) {
      const double fit = sequel_fit(line, glyph, shapes);
      if (fit <= best_fit) continue;
      best = &line;
      best_fit = fit;
    }
    if (!best) best = &lines.emplace_back();
    best->glyphs.push_back(glyph);
    best->at = united(best->at, glyph);
  }
  std::erase_if(lines, [&](const TextLine& line) {
    return line.glyphs.size() < 2 && line.at.width < 1.5 * shapes.cap_height;
  });
  for (TextLine& line : lines) {
    settle_line(line, shapes.cap_height);
    reach_under_stroke(line, shapes);
  }
  std::stable_sort(lines.begin(), lines.end(),
                   [](const TextLine& a, const TextLine& b) { return a.baseline < b.baseline; });
  return lines;
}

const TextLine* line_below(const PrintedPage& page, const TextLine& line) {
  for (const TextLine& next : page.lines) {
    const double drop = next.baseline - line.baseline;
    if (drop > 2.4 * std::max(line.at.height, page.shapes.cap_height)) break;
    if (drop > page.shapes.cap_height && shared_width(line.at, next.at) > 0) return &next;
  }
  return nullptr;
}

std::vector<Word> words_from(const PrintedPage& page, const TextLine& line) {
  std::vector<Word> words = line.words;
  if (const TextLine* next = line_below(page, line))
    words.insert(words.end(), next->words.begin(), next->words.end());
  return words;
}

std::vector<Word> words_in(const PrintedPage& page, const Box& area) {
  std::vector<Word> words;
  for (const TextLine& line : page.lines) {
    std::copy_if(line.words.begin(), line.words.end(), std::back_inserter(words),
                 [&](const Word& word) { return area.contains(word.at.centre()); });
  }
  return words;
}

}  // namespace formtally
