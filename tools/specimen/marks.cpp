#include "specimen/marks.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"

namespace formtally::specimen {
namespace {

cv::Point2d middle(const Box& box) { return {box.centre().x, box.centre().y}; }

// People mark the space above a tick line, not the line.
Box target_of(const OptionPlace& option) {
  constexpr double kSpace = 3;
  const Box& at = option.at;
  return at.height > 1 ? at : Box{at.centre().x - kSpace / 2, at.y - kSpace, kSpace, kSpace};
}

// Shapes one respondent's marks at one option. However they stray, a person could still tell which
// option is meant: that is what makes `read` a fair thing to expect.
class Aim {
 public:
  Aim(const ItemPlace& item, size_t option, const Hand& hand, Random& random)
      : item_(item), option_(option), at_(target_of(item.options.at(option))), hand_(hand), random_(random) {
    for (const OptionPlace& other : item.options) {
      const double distance = cv::norm(middle(target_of(other)) - middle(at_));
      if (distance > 0) pitch_ = std::min(pitch_, distance);
    }
  }

  Figure figure(const std::string& kind) {
    if (kind == "circle") return loop(random_.between(0.97, 1.2), 1, radius());
    if (kind == "open-circle") return loop(random_.between(0.72, 0.9), 1, radius());
    if (kind == "double-loop") return loop(random_.between(1.8, 2.3), 1, radius());
    if (kind == "oval") return loop(random_.between(0.97, 1.2), random_.between(1.4, 2), radius() * 0.9);
    if (kind == "big-circle")
      return loop(random_.between(0.97, 1.15), 0.9, std::min(pitch_, 6.0) * random_.between(0.82, 1));
    if (kind == "circled-sentence") return sentence_loop();
    if (kind == "tick")
      return tick(vertex_in_box(), side() * random_.between(1.1, 1.6), side() * random_.between(1, 1.4));
    if (kind == "long-tick")
      return tick(vertex_in_box(), side() * random_.between(1.1, 2),
                  std::min(pitch_, 7.0) * random_.between(1.2, 1.7));
    if (kind == "tick-beside") return tick_beside();
    if (kind == "cross") return cross(centre(), side() * random_.between(0.5, 0.8));
    if (kind == "slash") return slash();
    if (kind == "underline") return underline();
    if (kind == "shaded") return shading();
    if (kind == "between") return between();
    if (kind == "dot") return dots(1, 1.5, 0.25);
    if (kind == "specks") return dots(5, 5, 0.05);
    if (kind == "margin-note") return margin_note();
    throw UsageError(
        fmt::format("There is no mark '{}'. Choose from {}.", kind, fmt::join(answer_kinds(), ", ")));
  }

 private:
  double side() const { return std::max(at_.height, 2.8) * hand_.size; }
  double radius() {
    return std::min(0.72 * pitch_, (std::max(at_.width, at_.height) * 0.55 + 1.25) * hand_.size *
                                       random_.between(0.88, 1.15));
  }
  double stray(double deviation, double limit) {
    return std::clamp(random_.normal(deviation * hand_.care), -limit, limit);
  }
  cv::Point2d centre() { return middle(at_) + cv::Point2d{stray(0.45, 1), stray(0.35, 0.17 * pitch_)}; }
  cv::Point2d vertex_in_box() {
    return middle(at_) +
           cv::Point2d{stray(0.4, 0.8) - 0.2, at_.height * 0.25 + stray(0.3, at_.height * 0.22)};
  }

  Figure loop(double turns, double wide, double radius) {
    const Figure shape = loop_shape(turns, hand_, random_);
    const cv::Size2d radii(radius * wide * random_.between(0.88, 1.15), radius);
    const double angle = hand_.slant + random_.within(0.15);
    return placed(shape, centre(), radii, angle);
  }

  Figure sentence_loop() {
    const Box& sentence = item_.options[option_].sentence;
    const Box box = sentence.empty() || random_.chance(0.6) ? united(at_, sentence) : sentence;
    Figure shape = loop_shape(random_.between(0.97, 1.12), hand_, random_);
    // A long loop runs along the line and turns at its ends, so it is squarer than an ellipse.
    for (Stroke& stroke : shape) {
      for (cv::Point2d& p : stroke)
        p = {std::tanh(1.6 * p.x) / std::tanh(1.6), std::tanh(1.5 * p.y) / std::tanh(1.5)};
    }
    const cv::Size2d radii{box.width / 2 + random_.between(1.5, 3.5),
                           box.height / 2 + random_.between(0.6, 1.4)};
    const cv::Point2d offset{stray(0.6, 1), stray(0.25, 0.5)};
    return placed(shape, middle(box) + offset, radii, random_.within(0.6) / radii.width);
  }

  Figure tick(cv::Point2d vertex, double width, double height) {
    Figure shape = placed(tick_shape(hand_, random_), {}, {width / 2, height / 2}, hand_.slant);
    cv::Point2d lowest(0, -height);
    for (const Stroke& stroke : shape) {
      for (const cv::Point2d& p : stroke) lowest = p.y > lowest.y ? p : lowest;
    }
    return placed(shape, vertex - lowest, {1, 1});
  }

  Figure tick_beside() {
    const double width = side() * random_.between(1, 1.4);
    const cv::Point2d vertex{at_.x - 0.7 * width - random_.between(0.2, 1.8),
                             at_.bottom() - 0.2 + stray(0.3, 0.5)};
    return tick(vertex, width, std::min(pitch_, side() * random_.between(1, 1.4)));
  }

  Figure cross(cv::Point2d at, double reach) {
    const Figure shape = cross_shape(hand_, random_);
    return placed(shape, at, {reach * random_.between(0.85, 1.15), std::min(reach, 0.62 * pitch_)},
                  hand_.slant);
  }

  Figure slash() {
    const double reach = std::min(0.62 * pitch_, side() * random_.between(0.6, 0.95));
    const cv::Point2d half(reach * random_.between(0.6, 1.1) * hand_.turn, reach);
    const cv::Point2d at = centre();
    return {hand_line(at - half, at + half, random_)};
  }

  Figure underline() {
    const Box& sentence = item_.options[option_].sentence;
    const double y = at_.bottom() + random_.between(0.45, 0.75);
    double left = at_.x - random_.between(0.8, 2);
    double right = at_.right() + random_.between(0.8, 2);
    const bool boxed = at_.width > 0.95 * at_.height;
    if (!sentence.empty() && (boxed || hand_.turn < 0)) {
      right = sentence.x + sentence.width * random_.between(0.6, 1);
      if (boxed || random_.chance(0.5)) left = sentence.x + random_.within(1);
    }
    return {hand_line({left, y}, {right, y + random_.within(0.25)}, random_)};
  }

  Figure shading() {
    const double reach = std::max(at_.height / 2, 1.3) * random_.between(0.85, 1.1);
    const int passes = 2 + static_cast<int>(reach / hand_.pen.width * random_.between(2.2, 3.2));
    const Figure shape = scribble_shape(passes, {}, random_);
    return placed(shape, middle(at_) + cv::Point2d{stray(0.15, 0.3), stray(0.15, 0.3)}, {reach, reach},
                  hand_.slant);
  }

  Figure between() {
    const size_t other = option_ + 1 < item_.options.size() ? option_ + 1 : option_ - 1;
    const cv::Point2d at = (middle(at_) + middle(target_of(item_.options.at(other)))) / 2;
    const double reach = std::min(pitch_, 6.0) * random_.between(0.38, 0.52);
    if (at_.width > 0.95 * at_.height) return cross(at, reach);
    return placed(loop_shape(1.08, hand_, random_), at, {reach * 1.1, reach});
  }

  Figure dots(int count, double spread, double length) {
    Figure figure;
    for (; count > 0; --count) {
      const cv::Point2d at = middle(at_) + cv::Point2d{random_.within(spread), random_.within(spread)};
      figure.push_back({at, at + cv::Point2d{random_.within(length), random_.within(length)}});
    }
    return figure;
  }

  Figure margin_note() {
    const Box& sentence = item_.options[option_].sentence;
    const double height = random_.between(2.2, 3.2);
    const double after = united(at_, sentence).right() + random_.between(3, 8);
    // A note stays in its own column: people do not write across other answers.
    const bool room = std::any_of(item_.options.begin(), item_.options.end(), [&](const OptionPlace& other) {
      return other.sentence.right() > after + 20;
    });
    if (at_.x < 45 && (!room || random_.chance(0.4)))
      return handwriting("why", {at_.x - 16, at_.bottom()}, height, random_);
    return handwriting("on and off", {after, at_.bottom()}, height, random_);
  }

  const ItemPlace& item_;
  size_t option_;
  Box at_;
  const Hand& hand_;
  Random& random_;
  double pitch_ = 10;  // To the nearest other option.
};

}  // namespace

const std::vector<std::string>& answer_kinds() {
  static const std::vector<std::string> kinds = {
      "circle", "open-circle", "double-loop", "oval",  "big-circle", "circled-sentence",
      "tick",   "tick-beside", "long-tick",   "cross", "slash",      "underline",
      "shaded"};
  return kinds;
}

Box draw_mark(Paper& paper, const std::string& kind, const ItemPlace& item, size_t option, const Hand& hand,
              Random& random) {
  if (kind == "scribble" || kind == "cross-out") {
    const Box usual_mark =
        Box{item.options.at(option).at.centre().x, item.options[option].at.centre().y}.grown(2.6 * hand.size);
    cancel_mark(paper, kind, usual_mark, hand, random);
    return usual_mark;
  }
  const Figure figure = Aim(item, option, hand, random).figure(kind);
  draw(paper, figure, hand.pen, random);
  return bounds(figure);
}

void cancel_mark(Paper& paper, const std::string& how, const Box& mark, const Hand& hand, Random& random) {
  const cv::Size2d radii{std::max(2.4, mark.width / 2 + random.between(0, 0.9)),
                         std::max(1.8, mark.height / 2 + random.between(-0.3, 0.5))};
  Figure shape;
  if (how == "cross-out") {
    shape = cross_shape(hand, random);
  } else if (radii.width > 3 * radii.height) {
    shape =
        placed(scribble_shape(static_cast<int>(radii.width), {}, random), {}, {1, 1}, std::numbers::pi / 2);
  } else {
    shape = scribble_shape(7 + random.below(9), hand, random);
  }
  draw(paper, placed(shape, middle(mark), radii), hand.pen, random);
}

}  // namespace formtally::specimen
