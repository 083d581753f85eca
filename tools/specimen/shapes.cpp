#include "specimen/shapes.h"

#include <array>
#include <numbers>

namespace formtally::specimen {
namespace {

constexpr double kFullTurn = 2 * std::numbers::pi;

Figure spanning_unit(Figure figure) {
  const Box box = bounds(figure);
  for (Stroke& stroke : figure) {
    for (cv::Point2d& p : stroke)
      p = {2 * (p.x - box.centre().x) / box.width, 2 * (p.y - box.centre().y) / box.height};
  }
  return figure;
}

Figure recorded(const std::string& shape, const Hand& hand, Random& random) {
  if (hand.recordings == nullptr || !hand.recordings->contains(shape)) return {};
  return spanning_unit(random.one_of(hand.recordings->at(shape)));
}

// Chaikin's corner cutting. A point given twice stays a corner.
Stroke rounded(Stroke stroke, int rounds) {
  for (; rounds > 0 && stroke.size() > 2; --rounds) {
    Stroke cut = {stroke.front()};
    for (size_t i = 1; i < stroke.size(); ++i) {
      cut.push_back(0.75 * stroke[i - 1] + 0.25 * stroke[i]);
      cut.push_back(0.25 * stroke[i - 1] + 0.75 * stroke[i]);
    }
    cut.push_back(stroke.back());
    stroke = std::move(cut);
  }
  return stroke;
}

// Control points on a grid 6 wide and 9 high, two digits a point; a space lifts the pen.
std::string_view glyph_points(char c, Random& random) {
  static constexpr std::array<std::string_view, 10> kDigits = {
      "4010030729596662503011", "3039",          "0210505336090969",
      "01306154242465683908",   "40050565 5059", "601010040443674908",
      "501205193968552517",     "00606029",      "5130011356583908165351",
      "514001044451505049"};
  static constexpr std::array<std::string_view, 6> kLetters = {"090900003535606069", "09303069 1656",
                                                               "0009 00606309",      "5414061958545469",
                                                               "04090914445969",     "0060 3039"};
  if (c >= '0' && c <= '9') return kDigits[c - '0'];
  return c == '-' ? "1555" : c == ' ' ? "" : kLetters[random.below(kLetters.size())];
}

}  // namespace

Hand random_hand(Random& random) {
  return {.pen = random_pen(random),
          .size = random.between(0.85, 1.25),
          .care = random.between(0.5, 1.4),
          .slant = random.normal(0.12),
          .start = random.between(3.3, 6.3),
          .turn = random.chance(0.75) ? -1.0 : 1.0};
}

Stroke hand_line(cv::Point2d from, cv::Point2d to, Random& random) {
  const cv::Point2d along = to - from;
  const cv::Point2d across(-along.y, along.x);
  const double bend = std::min(0.07, 0.5 / (cv::norm(along) + 1e-9));
  return rounded({from, from + along * 0.33 + across * random.within(bend),
                  from + along * 0.67 + across * random.within(bend), to},
                 3);
}

Figure loop_shape(double turns, const Hand& hand, Random& random) {
  const bool single = turns > 0.93 && turns < 1.4;
  if (Figure figure = single ? recorded("circle", hand, random) : Figure{}; !figure.empty()) return figure;
  const double start = hand.start + random.normal(0.35);
  const double spiral = random.within(0.2 * hand.care);
  const cv::Point2d drift(random.within(0.16 * hand.care), random.within(0.16 * hand.care));
  const double flick = random.chance(0.3) ? random.between(0, 0.3) : 0;
  std::array<cv::Point2d, 3> waves;  // Amplitude and phase of the second to fourth harmonics.
  for (size_t k = 0; k < waves.size(); ++k)
    waves[k] = {random.within(0.09 * hand.care / (k + 1)), random.between(0, kFullTurn)};
  Stroke stroke;
  const int steps = static_cast<int>(72 * turns);
  for (int i = 0; i <= steps; ++i) {
    const double t = 1.0 * i / steps;
    const double angle = start + hand.turn * kFullTurn * turns * t;
    double radius = 1 + spiral * (t - 0.5) * turns + flick * std::pow(t, 14);
    for (size_t k = 0; k < waves.size(); ++k) radius += waves[k].x * std::sin((k + 2.1) * angle + waves[k].y);
    stroke.push_back(cv::Point2d(std::cos(angle), std::sin(angle)) * radius + drift * (t - 0.5) * turns);
  }
  return {stroke};
}

Figure tick_shape(const Hand& hand, Random& random) {
  if (Figure figure = recorded("tick", hand, random); !figure.empty()) return figure;
  const cv::Point2d vertex(random.between(-0.6, -0.25), 1);
  Stroke stroke = hand_line({-1, random.between(-0.05, 0.5)}, vertex, random);
  const Stroke tail = hand_line(vertex, {1, -1}, random);
  stroke.insert(stroke.end(), tail.begin(), tail.end());
  return {stroke};
}

Figure cross_shape(const Hand& hand, Random& random) {
  if (Figure figure = recorded("cross", hand, random); !figure.empty()) return figure;
  const auto near = [&](double x, double y) {
    return cv::Point2d{x + random.within(0.22 * hand.care), y + random.within(0.22 * hand.care)};
  };
  const Stroke ends = {near(-1, -1), near(1, 1), near(1, -1), near(-1, 1)};
  return spanning_unit({hand_line(ends[0], ends[1], random), hand_line(ends[2], ends[3], random)});
}

Figure scribble_shape(int passes, const Hand& hand, Random& random) {
  if (Figure figure = recorded("scribble", hand, random); !figure.empty()) return figure;
  Stroke stroke;
  const double lean = random.within(0.3);
  for (int i = 0; i <= passes; ++i) {
    const double side = (i % 2 == 0 ? -1 : 1) * random.between(0.8, 1.1);
    const cv::Point2d turn{side, 2.0 * i / passes - 1 + lean * side + random.within(1.0 / passes)};
    stroke.insert(stroke.end(), {turn, turn + cv::Point2d(0, 0.8 / passes)});
  }
  return spanning_unit({rounded(stroke, 2)});
}

Figure placed(Figure shape, cv::Point2d centre, cv::Size2d radii, double angle) {
  const double c = std::cos(angle);
  const double s = std::sin(angle);
  for (Stroke& stroke : shape) {
    for (cv::Point2d& p : stroke) {
      p = {p.x * radii.width, p.y * radii.height};
      p = centre + cv::Point2d(c * p.x - s * p.y, s * p.x + c * p.y);
    }
  }
  return shape;
}

Figure handwriting(std::string_view text, cv::Point2d start, double height, Random& random) {
  Figure figure;
  const double slant = random.between(-0.05, 0.25);
  for (const char c : text) {
    const double unit = height / 9 * random.between(0.9, 1.1);
    const double lift = random.within(0.05 * height);
    Figure glyph(1);
    for (std::string_view points = glyph_points(c, random); !points.empty();) {
      if (points.front() == ' ') {
        glyph.emplace_back();
        points.remove_prefix(1);
      }
      const double up = (9 - (points[1] - '0') + random.within(0.3)) * unit;
      glyph.back().push_back(
          start + cv::Point2d((points[0] - '0' + random.within(0.3)) * unit * 0.85 + slant * up, lift - up));
      points.remove_prefix(2);
    }
    for (const Stroke& stroke : glyph) figure.push_back(rounded(stroke, 3));
    start.x += height * random.between(0.68, 0.8);
  }
  return figure;
}

}  // namespace formtally::specimen
