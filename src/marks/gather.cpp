#include "marks/gather.h"

#include <algorithm>
#include <functional>
#include <opencv2/imgproc.hpp>

#include "marks/pixels.h"
#include "marks/underline.h"

namespace formtally {
namespace {

struct Drawn {
  Trace trace;
  Figure figure;
};

using DrawnTest = std::function<bool(const Drawn&)>;

class Gathering {
 public:
  Gathering(std::vector<Trace> traces, const Masking& masking) : masking_(masking) {
    for (Trace& trace : traces) all_.push_back(drawn(std::move(trace)));
  }

  // Arcs at one digit that close a ring, or else dashes there that are all too small to mean anything.
  void gather_at(const OptionPlace& option) {
    constexpr double kWidestRingMm = 7;
    constexpr double kDashReachMm = 2.6;
    constexpr double kLongestDashMm = 3.5;
    const auto within = [&](const Drawn& one, const Box& area) { return encloses(area, one.figure.extent); };
    const Box centre{option.at.centre().x, option.at.centre().y, 0.01, 0.01};
    const auto arc = [&](const Drawn& one) {
      return is_open(one.figure) && one.figure.shape != MarkShape::dot &&
             within(one, centre.grown(kWidestRingMm));
    };
    if (merge_if(arc, 2, [](const Drawn& whole) { return closes_a_ring(whole.figure); })) return;
    const auto dash = [&](const Drawn& one) {
      return one.figure.length < kLongestDashMm && is_open(one.figure) &&
             within(one, option.at.grown(kDashReachMm));
    };
    if (merge_if(dash, 3, [](const Drawn&) { return true; }) && !closes_a_ring(all_.back().figure)) {
      all_.back().figure.shape = MarkShape::fragments;
    }
  }

  // The long sides of a ring around a sentence, parted where they run through print.
  void gather_along(const OptionPlace& option) {
    if (option.sentence.empty()) return;
    const Box whole = united(option.at, option.sentence);
    const Box area{whole.x - 10, whole.y - 4.5, whole.width + 20, whole.height + 9};
    const auto side = [&](const Drawn& one) {
      return is_open(one.figure) && one.figure.length > 5 && encloses(area, one.figure.extent);
    };
    merge_if(side, 2, [&](const Drawn& ring) {
      return closes_a_ring(ring.figure) && ring.figure.extent.width > whole.width / 2 &&
             has_an_end(ring.figure);
    });
  }

  void free_underlines() {
    for (Drawn& one : all_) {
      if (one.figure.shape == MarkShape::ring) continue;
      std::optional<Trace> line = line_without_letters(one.trace, masking_);
      if (!line) continue;
      one = drawn(std::move(*line));
      if (one.figure.shape != MarkShape::blot) one.figure.shape = MarkShape::underline;
    }
  }

  // A row of small figures close together, clear of where answers are marked, is a note.
  void name_writing(const LayoutPage& page) {
    constexpr double kTallestLetterMm = 7;
    constexpr double kShortestWordMm = 6.5;
    constexpr double kLetterGapMm = 1.6;
    std::vector<Figure*> letters;
    for (Drawn& one : all_) {
      const Box& extent = one.figure.extent;
      const bool letter_sized = extent.height < kTallestLetterMm && one.figure.length > 2;
      const bool lettered = extent.width < kShortestWordMm ||
                            (one.figure.shape != MarkShape::ring && one.figure.length > 1.6 * extent.width);
      if (letter_sized && lettered && !touches_option(extent, page)) letters.push_back(&one.figure);
    }
    std::ranges::sort(letters, {},
                      [](const Figure* figure) { return std::pair(figure->extent.x, figure->extent.y); });
    for (Figure* first : letters) {
      if (first->shape == MarkShape::writing) continue;
      std::vector<Figure*> word{first};
      Box extent = first->extent;
      for (Figure* next : letters) {
        const bool level = next->extent.y < extent.bottom() && next->extent.bottom() > extent.y;
        if (next == first || !level || next->extent.x < extent.x ||
            next->extent.x > extent.right() + kLetterGapMm)
          continue;
        word.push_back(next);
        extent = united(extent, next->extent);
      }
      const bool cursive = first->length > 1.7 * extent.width && extent.width > 1.6 * extent.height &&
                           first->shape != MarkShape::blot;
      if (extent.width < kShortestWordMm || (word.size() < 2 && !cursive)) continue;
      for (Figure* letter : word) letter->shape = MarkShape::writing;
    }
  }

  // Parts a shapeless figure that lies on two options, where it is two marks that touch.
  void part_neighbours(const LayoutPage& page) {
    for (size_t k = 0, count = all_.size(); k < count; ++k) {
      const Figure& figure = all_[k].figure;
      // Two rings that touch have one round outline, with their meeting in its middle.
      const bool crowded = figure.shape == MarkShape::blot ||
                           (figure.density > 1 && figure.fill > 0.08 &&
                            (!is_plain(figure) || figure.extent.height > 1.35 * figure.extent.width));
      if ((is_plain(figure) && !crowded) || figure.length < 8) continue;
      std::vector<std::pair<const ItemPlace*, Point>> under;
      for (const ItemPlace& item : page.items) {
        for (const OptionPlace& option : item.options) {
          if (figure.extent.contains(option.at.centre())) under.emplace_back(&item, option.at.centre());
        }
      }
      if (under.size() != 2) continue;
      const bool one_item = under[0].first == under[1].first;
      if (one_item && !crowded) continue;
      std::array<Trace, 2> parts;
      for (const cv::Point p : all_[k].trace.pixels) {
        const auto apart = [at = place_of(p)](Point to) { return std::hypot(at.x - to.x, at.y - to.y); };
        parts[apart(under[0].second) < apart(under[1].second) ? 0 : 1].pixels.push_back(p);
      }
      if (parts[0].pixels.empty() || parts[1].pixels.empty()) continue;
      for (Trace& part : parts) part = {part.pixels, cv::boundingRect(part.pixels), all_[k].trace.darkness};
      std::array both{drawn(parts[0]), drawn(parts[1])};
      if (both[0].figure.weight > both[1].figure.weight) std::swap(both[0], both[1]);
      // Within one item the heavier may be crossed out, and either way a person will look.
      if (!is_plain(both[0].figure) || (one_item ? both[0].figure.length < 8 : !is_plain(both[1].figure)))
        continue;
      all_[k] = std::move(both[0]);
      all_.push_back(std::move(both[1]));
    }
  }

  std::vector<Figure> figures() && {
    std::vector<Figure> figures;
    figures.reserve(all_.size());
    for (Drawn& one : all_) figures.push_back(std::move(one.figure));
    return figures;
  }

 private:
  Drawn drawn(Trace trace) const {
    Figure figure = figure_of(trace, masking_);
    return {std::move(trace), std::move(figure)};
  }

  static bool is_plain(const Figure& figure) {
    return figure.shape == MarkShape::ring || figure.shape == MarkShape::cross ||
           figure.shape == MarkShape::tick;
  }

  static bool is_open(const Figure& figure) {
    return !closes_a_ring(figure) && figure.shape != MarkShape::blot && figure.shape != MarkShape::tangle &&
           figure.shape != MarkShape::fragments;
  }

  static bool closes_a_ring(const Figure& figure) {
    return figure.shape == MarkShape::ring && figure.rim > 0.8;
  }

  // Two underlines also run above and below a sentence, but neither turns around its end.
  static bool has_an_end(const Figure& ring) {
    return std::ranges::any_of(ring.line, [&](cv::Point2f p) {
      return std::abs(p.y - ring.middle.y) < 0.3 && std::abs(p.x - ring.middle.x) > 0.4 * ring.extent.width;
    });
  }

  static bool touches_option(const Box& extent, const LayoutPage& page) {
    return std::ranges::any_of(page.items, [&](const ItemPlace& item) {
      return std::ranges::any_of(item.options, [&](const OptionPlace& option) {
        const Box first_words{option.sentence.x, option.at.y, option.sentence.width / 2, option.at.height};
        return overlap(extent, option.at) || overlap(extent, first_words);
      });
    });
  }

  // Replaces the `parts`, if there are at least `fewest`, by one last figure that is `accepted`.
  bool merge_if(const DrawnTest& is_part, std::ptrdiff_t fewest, const DrawnTest& accepted) {
    if (std::ranges::count_if(all_, is_part) < fewest) return false;
    Trace whole;
    size_t largest = 0;
    for (const Drawn& one : all_) {
      if (!is_part(one)) continue;
      whole.pixels.insert(whole.pixels.end(), one.trace.pixels.begin(), one.trace.pixels.end());
      whole.box |= one.trace.box;
      if (one.trace.pixels.size() > largest) whole.darkness = one.trace.darkness;
      largest = std::max(largest, one.trace.pixels.size());
    }
    Drawn merged = drawn(std::move(whole));
    if (!accepted(merged)) return false;
    std::erase_if(all_, is_part);
    all_.push_back(std::move(merged));
    return true;
  }

  const Masking& masking_;
  std::vector<Drawn> all_;
};

}  // namespace

std::vector<Figure> gather_figures(std::vector<Trace> traces, const LayoutPage& page,
                                   const Masking& masking) {
  Gathering gathering(std::move(traces), masking);
  for (const ItemPlace& item : page.items) {
    for (const OptionPlace& option : item.options) {
      gathering.gather_at(option);
      gathering.gather_along(option);
    }
  }
  gathering.free_underlines();
  gathering.part_neighbours(page);
  gathering.name_writing(page);
  return std::move(gathering).figures();
}

}  // namespace formtally
