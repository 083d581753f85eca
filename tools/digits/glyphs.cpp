#include "digits/glyphs.h"

#include <opencv2/imgproc.hpp>
#include <string>

namespace formtally::digits {
namespace {

Glyph centred(const cv::Mat& picture) {
  const cv::Rect2d box = cv::boundingRect(picture > 100);
  const double scale = kGlyphHeight / std::max(box.height, box.width / 1.3);
  const cv::Point2d shift = cv::Point2d(kGlyphSide, kGlyphSide) / 2 - (box.tl() + box.br()) / 2 * scale;
  cv::Mat glyph;
  cv::warpAffine(picture, glyph, cv::Matx23d(scale, 0, shift.x, 0, scale, shift.y), {kGlyphSide, kGlyphSide});
  cv::GaussianBlur(glyph, glyph, {}, 1.2);
  cv::Mat ridge;
  cv::dilate(glyph, ridge, cv::Mat(), {-1, -1}, 3);
  cv::GaussianBlur(ridge, ridge, {}, 1.5);
  cv::divide(glyph, cv::max(ridge, 130), glyph, 255);
  return glyph;
}

// Points are in hundredths of the glyph's height, from its middle; each is moved a little.
void draw_stroke(cv::Mat& glyph, const std::vector<cv::Point>& points, cv::RNG& random) {
  std::vector<cv::Point> path;
  for (const cv::Point point : points) {
    const cv::Point moved = point + cv::Point(random.uniform(-6, 7), random.uniform(-6, 7));
    path.push_back(cv::Point(kGlyphSide, kGlyphSide) / 2 + moved * kGlyphHeight / 100);
  }
  cv::polylines(glyph, path, false, 255, 3);
}

Glyph continental(int digit, cv::RNG& random) {
  cv::Mat glyph = cv::Mat::zeros(kGlyphSide, kGlyphSide, CV_8U);
  if (digit == 1) {
    draw_stroke(glyph, {{random.uniform(-35, -15), random.uniform(-20, 15)}, {8, -50}, {4, 50}}, random);
    if (random.uniform(0, 3) == 0) draw_stroke(glyph, {{-22, 50}, {28, 50}}, random);
  } else {
    draw_stroke(glyph, {{-32, -45}, {28, -48}, {-8, 50}}, random);
    draw_stroke(glyph, {{-16, 4}, {36, 2}}, random);
  }
  return centred(glyph);
}

Glyph typed(int digit, int font) {
  cv::Mat glyph = cv::Mat::zeros(kGlyphSide, kGlyphSide, CV_8U);
  cv::putText(glyph, std::to_string(digit), {15, 62}, font, 2.2, 255, 3);
  return centred(glyph);
}

}  // namespace

GlyphSet glyphs_of(const cv::Mat& sheet, cv::Range columns, cv::RNG& random) {
  constexpr int kCell = 20;
  constexpr int kRowsADigit = 5;
  GlyphSet set;
  for (int row = 0; row < 10 * kRowsADigit; ++row) {
    for (int column = columns.start; column < columns.end; ++column) {
      cv::Mat large;
      cv::resize(sheet({column * kCell, row * kCell, kCell, kCell}), large, {}, 4, 4, cv::INTER_CUBIC);
      set.written[row / kRowsADigit].push_back(centred(large));
    }
  }
  for (int digit = 0; digit < 10; ++digit) {
    for (const int font : {cv::FONT_HERSHEY_SIMPLEX, cv::FONT_HERSHEY_DUPLEX, cv::FONT_HERSHEY_COMPLEX,
                           cv::FONT_HERSHEY_SCRIPT_COMPLEX}) {
      // Many copies, to hold their own against the continental forms.
      set.drawn[digit].insert(set.drawn[digit].end(), 15, typed(digit, font));
    }
    for (int i = 0; i < 120 && (digit == 1 || digit == 7); ++i)
      set.drawn[digit].push_back(continental(digit, random));
  }
  return set;
}

Glyph not_a_digit(const Glyph& digit, cv::RNG& random) {
  cv::Mat strokes = cv::Mat::zeros(kGlyphSide, kGlyphSide, CV_8U);
  const int kind = random.uniform(0, 8);
  if (kind == 0) {
    draw_stroke(strokes, {{-40, 5}, {-12, 48}, {55, -50}}, random);
  } else if (kind <= 2) {
    draw_stroke(strokes, {{-45, -48}, {45, 48}}, random);
    draw_stroke(strokes, {{45, -48}, {-45, 48}}, random);
  } else if (kind == 3) {
    for (const int y : {-14, 14}) draw_stroke(strokes, {{-65, y + 8}, {65, y - 8}}, random);
  } else {
    std::vector<cv::Point> zigzag(random.uniform(7, 13));
    for (size_t i = 0; i < zigzag.size(); ++i) {
      zigzag[i] = {random.uniform(25, 55) * (i % 2 == 0 ? 1 : -1),
                   static_cast<int>(100 * i / zigzag.size()) - 45};
      if (kind % 2 == 0) std::swap(zigzag[i].x, zigzag[i].y);
    }
    draw_stroke(strokes, zigzag, random);
  }
  cv::GaussianBlur(strokes, strokes, {5, 5}, 1.2);
  return kind <= 1 ? strokes : cv::Mat(cv::max(strokes, cv::Mat(digit)));
}

}  // namespace formtally::digits
