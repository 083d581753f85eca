#include "digits/scene.h"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <string>

#include "fields/digit_net.h"

namespace formtally::digits {
namespace {

constexpr int kFine = 2;  // Scenes are drawn at twice the strip's size. Lengths are in the strip's pixels.

class SceneMaker {
 public:
  SceneMaker(const GlyphSet& glyphs, cv::RNG& random) : glyphs_(glyphs), random_(random) {}

  Scene make() {
    Scene scene{.symbols = random_symbols()};
    const int width = scene.symbols.size() < 2 ? 24 : 48;
    ink_ = cv::Mat::zeros(kStripHeight * kFine, width * kFine, CV_8U);
    const double line = kStripLineRow + 0.5 + between(-1.3, 1.3);
    const double height = between(12, 23);
    // Digits stand on their line, which hides the foot of a 2, or float above it, or hang through it.
    const double wanted_lift = chance(0.35)  ? between(-2, 0)
                               : chance(0.2) ? between(-4.5, -2)
                                             : between(0, 7);
    const double lift = std::min(wanted_lift, 25 - height);
    if (chance(0.2)) write_row(random_symbols(), between(5, 40), between(9, 16), between(0.08, 0.28));
    scene.centres = write_row(scene.symbols, line - lift, height, 1);
    draw_surroundings(line, std::max(16.0, (height + std::max(lift, 0.0)) * between(0.9, 1.5)), height);
    scene.strip = scanned();
    return scene;
  }

 private:
  double between(double low, double high) { return random_.uniform(low, high); }
  bool chance(double odds) { return between(0, 1) < odds; }

  // Scores are mostly small.
  std::vector<int> random_symbols() {
    std::vector<int> symbols;
    const int count = chance(0.06) ? 0 : chance(0.5) ? 1 : 2;
    if (count == 2) symbols.push_back(chance(0.5) ? random_.uniform(1, 3) : random_.uniform(0, 10));
    if (count >= 1) symbols.push_back(random_.uniform(0, count == 1 && chance(0.3) ? 4 : 10));
    if (count == 2 && chance(0.08)) symbols[1] = symbols[0];
    if (count >= 1 && chance(0.05)) symbols[random_.uniform(0, count)] = kNotADigit;
    return symbols;
  }

  Glyph glyph_for(int symbol) {
    if (symbol == kNotADigit) return not_a_digit(glyph_for(random_.uniform(0, 10)), random_);
    const std::vector<Glyph>& all =
        chance(symbol == 1 || symbol == 7 ? 0.12 : 0.04) ? glyphs_.drawn[symbol] : glyphs_.written[symbol];
    return all[random_.uniform(0, static_cast<int>(all.size()))];
  }

  // Slanted, stretched and bent, in fine pixels, cut to its ink.
  cv::Mat_<uchar> distorted(const Glyph& glyph, double height, double slant, double darkness) {
    const int side = cvRound(height * kFine * 1.5);
    const float step = kGlyphHeight / (height * kFine);
    const float narrowing = std::exp(between(-0.18, 0.38));
    const float turn = between(-0.16, 0.16);
    const auto wave = [&] {
      const double size = between(0, 2.6);
      const double rate = between(0.05, 0.16) * step;
      const double phase = between(0, 2 * CV_PI);
      std::vector<float> shifts(side);
      for (int i = 0; i < side; ++i) shifts[i] = size * std::sin(rate * i + phase) + (i - side / 2.0) * step;
      return shifts;
    };
    const std::array<std::vector<float>, 4> waves{wave(), wave(), wave(), wave()};
    const float cut = between(50, 205);
    cv::Mat_<uchar> ink(side, side, uchar{0});
    for (int y = 0; y < side; ++y) {
      const float down = (y - side / 2.0F) * step;
      for (int x = 0; x < side; ++x) {
        const float across = (x - side / 2.0F) * step;
        const float u =
            (waves[0][x] + waves[1][y] - down + (slant + turn) * down) * narrowing + kGlyphSide / 2.0F;
        const float v = waves[2][y] + waves[3][x] - across - turn * across + kGlyphSide / 2.0F;
        if (u < 0 || v < 0 || u >= kGlyphSide || v >= kGlyphSide) continue;
        const float level = glyph(static_cast<int>(v), static_cast<int>(u));
        ink(y, x) = static_cast<uchar>(std::clamp((level - cut) * 4 + 128, 0.0F, 255.0F) * darkness);
      }
    }
    const cv::Rect box = cv::boundingRect(ink > 64 * darkness);
    return box.empty() ? ink : ink(box);
  }

  // Returns each symbol's centre.
  std::vector<double> write_row(const std::vector<int>& symbols, double bottom, double height,
                                double darkness) {
    const double slant = between(-0.2, 0.25);
    std::vector<cv::Mat_<uchar>> inks;
    int width = 0;
    for (const int symbol : symbols) {
      inks.push_back(
          distorted(glyph_for(symbol), height * between(0.88, 1.06), slant, darkness * between(0.8, 1)));
      width += inks.back().cols;
    }
    int gap = 0;
    if (inks.size() == 2) {
      // Neighbours may overlap, but their middles stay apart.
      gap = cvRound(std::max(between(-0.17, 0.5) * height * kFine, 0.48 * height * kFine - width / 2.0));
      width += gap;
    }
    const double room = std::max(2.0, (ink_.cols - width) / 2.0);
    int left = cvRound((ink_.cols - width) / 2.0 + between(-room, room));
    std::vector<double> centres;
    for (const cv::Mat_<uchar>& ink : inks) {
      const cv::Point corner(left, cvRound((bottom + between(-1.3, 1.3)) * kFine) - ink.rows);
      const cv::Rect seen = cv::Rect(corner, ink.size()) & cv::Rect({}, ink_.size());
      if (!seen.empty()) ink_(seen) = cv::max(ink_(seen), cv::Mat(ink(seen - corner)));
      centres.push_back((left + ink.cols / 2.0) / kFine);
      left += ink.cols + gap;
    }
    return centres;
  }

  void draw_rule(double y, int thickness) {
    const double tilt = between(-0.4, 0.4);
    const int left = chance(0.2) ? random_.uniform(0, ink_.cols / 2) : 0;
    const int right = ink_.cols - (chance(0.2) ? random_.uniform(0, ink_.cols / 2) : 0);
    for (int row = 0; row < thickness; ++row) {
      const auto at = [&](double shift) { return cvRound((y + shift) * kFine + row - thickness / 2.0); };
      cv::line(ink_, {left, at(-tilt)}, {right, at(tilt)}, 255);
    }
  }

  void draw_print(double baseline) {
    std::string letters(8, ' ');
    for (char& letter : letters)
      letter = static_cast<char>(chance(0.2) ? random_.uniform('0', ';') : random_.uniform('a', '{'));
    cv::putText(ink_, letters, {random_.uniform(-30, 20), cvRound(baseline * kFine)},
                cv::FONT_HERSHEY_SIMPLEX, between(0.7, 1.1), 255, 2);
  }

  void draw_surroundings(double line, double pitch, double height) {
    const int thickness = random_.uniform(1, 5);
    if (chance(0.95)) draw_rule(line, thickness);
    if (chance(0.65)) {
      draw_rule(line - pitch, thickness);
      if (chance(0.9)) write_row(random_symbols(), line - pitch + between(-5, 3.5), height, 1);
    } else if (chance(0.2)) {
      draw_print(line - pitch - between(1, 5));
    }
    if (chance(0.6)) {
      write_row(random_symbols(), line + height + between(-2.5, 6), height, 1);
    } else if (chance(0.2)) {
      draw_print(line + between(12, 17));
    }
    for (int specks = chance(0.2) ? random_.uniform(1, 4) : 0; specks > 0; --specks) {
      cv::circle(ink_, {random_.uniform(0, ink_.cols), random_.uniform(0, ink_.rows)}, random_.uniform(1, 3),
                 255, cv::FILLED);
    }
  }

  cv::Mat_<float> scanned() {
    if (chance(0.5)) cv::GaussianBlur(ink_, ink_, {5, 5}, between(0.6, 1.5));
    if (chance(0.35)) {
      // A black and white scan frays light strokes and breaks them up.
      const int level = random_.uniform(85, 150);
      const int grain = random_.uniform(1, 75);
      for (size_t i = 0; i < ink_.total(); ++i)
        ink_.data[i] = ink_.data[i] + random_.uniform(-grain, grain) > level ? 255 : 0;
    }
    cv::Mat small;
    cv::resize(ink_, small, ink_.size() / kFine, 0, 0, cv::INTER_AREA);
    cv::Mat_<float> strip;
    small.convertTo(strip, CV_32F, between(0.85, 1.4) / 255);
    const float noise = chance(0.5) ? between(0, 0.12) : 0;
    for (float& value : strip) value = std::clamp(value + noise * random_.uniform(-1.0F, 1.0F), 0.0F, 1.0F);
    return strip;
  }

  const GlyphSet& glyphs_;
  cv::RNG& random_;
  cv::Mat ink_;
};

}  // namespace

Scene random_scene(const GlyphSet& glyphs, cv::RNG& random) { return SceneMaker(glyphs, random).make(); }

}  // namespace formtally::digits
