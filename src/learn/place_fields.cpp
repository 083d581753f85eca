#include "learn/place_fields.h"

#include "learn/page_units.h"
#include "learn/phrase.h"
#include "learn/text_lines.h"

namespace formtally {
namespace {

// Handwriting is seldom taller, and a line lower than the least cannot be written on.
constexpr double kWritingHeight = 7.5;
constexpr double kLeastWritingHeight = 3.5;
// A box or a date follows its label closely; a score may be far off, in a column at the margin.
constexpr double kLabelReach = 15;
constexpr double kLongestScoreLine = 60;
constexpr double kColumnPlay = 1.5;

// A printed line or box that can be written on.
struct Space {
  size_t page = 0;
  Box at;
  bool boxed = false;

  bool operator==(const Space&) const = default;
};

struct Label {
  size_t page = 0;
  Box first;  // Its first and last words, which may be on two lines.
  Box last;
  int errors = 0;
};

std::vector<Label> labels_of(const FieldSpec& field, const PrintedPages& pages) {
  std::vector<Label> labels;
  for (size_t page = 0; page < pages.size(); ++page) {
    for (const TextLine& line : pages[page]->lines) {
      std::vector<Word> words = words_from(*pages[page], line);
      // A line may hold the label twice, or hold it once more before the place that it belongs to.
      for (const std::string& phrase : field.beside) {
        for (size_t from = 0; from < line.words.size();) {
          const auto match = Passage({words.begin() + std::ptrdiff_t(from), words.end()}).find(phrase);
          if (!match || from + match->first_word >= line.words.size()) break;
          labels.push_back(
              {page, words[from + match->first_word].at, words[from + match->last_word].at, match->errors});
          from += match->last_word + 1;
        }
      }
    }
  }
  return labels;
}

// A box that has been ticked is no longer found as one, but is still square and larger than a letter.
std::vector<Box> marked_boxes(const PrintedPage& page) {
  std::vector<Box> found;
  const double cap = page.shapes.cap_height;
  for (const Box& piece : page.shapes.glyphs) {
    if (piece.height > 1.15 * cap && std::abs(piece.width / piece.height - 1) < 0.3) found.push_back(piece);
  }
  for (const Box& piece : page.shapes.strokes) {
    if (std::max(piece.width, piece.height) < 4 * cap) found.push_back(piece);
  }
  return found;
}

std::vector<Space> spaces_for(const FieldSpec& field, size_t index, const PrintedPage& page) {
  std::vector<Space> spaces;
  if (field.kind == FieldKind::checkbox || field.kind == FieldKind::number) {
    for (const Box& box : page.shapes.boxes) {
      if (field.kind == FieldKind::checkbox || box.height > 1.5 * page.shapes.cap_height)
        spaces.push_back({index, box, true});
    }
  }
  if (field.kind == FieldKind::checkbox) {
    for (const Box& box : marked_boxes(page)) spaces.push_back({index, box, true});
    return spaces;
  }
  for (const Box& rule : page.shapes.rules) {
    const bool fits = field.kind != FieldKind::number || rule.width < kLongestScoreLine;
    if (fits && rule.width > 2 * page.shapes.cap_height) spaces.push_back({index, rule});
  }
  return spaces;
}

// How far the space is from the label, along their line; nothing when it is not beside it.
std::optional<double> distance_to(const Space& space, const Label& label, const FieldSpec& field) {
  std::optional<double> nearest;
  for (const Box& word : {label.last, label.first}) {
    const double rise = space.boxed ? space.at.centre().y - word.centre().y : space.at.y - word.bottom();
    if (rise < -0.55 * word.height || rise > (space.boxed ? 0.55 : 0.8) * word.height) continue;
    // OCR's idea of where a word ends is rough, and may take in the box that follows it.
    const bool after = space.at.right() > word.right() - 1 && space.at.x > word.x;
    const bool before = space.at.right() < word.x + 1;
    const bool right_side = field.side == FieldSide::after    ? after
                            : field.side == FieldSide::before ? before
                                                              : after || before;
    const double gap = std::max(0.0, -shared_width(space.at, word));
    if (right_side && (field.kind == FieldKind::number || gap < kLabelReach))
      nearest = std::min(gap, nearest.value_or(gap));
  }
  return nearest;
}

// A line or box that did not fit after its label opens the next line.
bool wrapped_after(const Space& space, const Label& label, const PrintedPage& page) {
  const double drop = space.at.bottom() - label.last.bottom();
  if (drop < 0.5 * label.last.height || drop > 2.5 * label.last.height ||
      label.last.right() < 0.6 * page.width)
    return false;
  return space.at.x < page.width / 4 && space.at.width < page.width / 2 &&
         std::none_of(page.lines.begin(), page.lines.end(), [&](const TextLine& line) {
           const bool follows_label =
               shared_height(line.at, label.last) > 0 && line.at.right() > label.last.right() + 4;
           return follows_label ||
                  (std::abs(line.baseline - space.at.bottom()) < 1.5 && line.at.x < space.at.x);
         });
}

// The space above a line, as far up as the next print.
Box writing_space(const Space& space, const PrintedPage& page) {
  if (space.boxed) return space.at;
  double top = space.at.bottom() - kWritingHeight;
  const auto stop_at = [&](const Box& above) {
    const bool over =
        shared_width(above, space.at) > 1 && above.bottom() < space.at.bottom() - kLeastWritingHeight;
    if (over) top = std::max(top, above.bottom() + 0.2);
  };
  for (const Box& rule : page.shapes.rules) stop_at(rule);
  for (const TextLine& line : page.lines) {
    if (line.at.width > 12) stop_at(line.at);
  }
  top = std::max(top, 0.0);
  return {space.at.x, top, space.at.width, space.at.bottom() - top};
}

class FieldPlacer {
 public:
  FieldPlacer(const std::vector<FieldSpec>& fields, const PrintedPages& pages,
              const std::vector<std::vector<Box>>& options)
      : fields_(fields), pages_(pages), options_(options), found_(fields.size()) {}

  std::vector<PlacedField> place() {
    for (size_t i = 0; i < fields_.size(); ++i) found_[i] = beside_label(i);
    complete_score_column();
    std::vector<PlacedField> placed;
    for (size_t i = 0; i < fields_.size(); ++i) {
      if (!found_[i]) continue;
      const size_t page = found_[i]->page;
      placed.push_back(
          {i, page, {fields_[i].name, fields_[i].kind, writing_space(*found_[i], *pages_[page])}});
    }
    return placed;
  }

 private:
  bool is_free(const Space& space) const {
    const auto overlaps = [&](const Box& other) { return other.grown(0.3).contains(space.at.centre()); };
    const auto takes = [&](const std::optional<Space>& other) {
      return other && other->page == space.page && overlaps(other->at);
    };
    return std::none_of(found_.begin(), found_.end(), takes) &&
           (options_.empty() ||
            std::none_of(options_[space.page].begin(), options_[space.page].end(), overlaps));
  }

  // Of several places, the one nearest its label and nearest the field before.
  std::optional<Space> beside_label(size_t index) const {
    const FieldSpec& field = fields_[index];
    const Space* before = index > 0 && found_[index - 1] ? &*found_[index - 1] : nullptr;
    std::optional<Space> best;
    double best_cost = std::numeric_limits<double>::max();
    for (const Label& label : labels_of(field, pages_)) {
      for (const Space& space : spaces_for(field, label.page, *pages_[label.page])) {
        std::optional<double> distance = distance_to(space, label, field);
        if (!distance && field.kind != FieldKind::number && wrapped_after(space, label, *pages_[label.page]))
          distance = kLabelReach;
        if (!distance || !is_free(space)) continue;
        const double apart = !before                      ? 0
                             : before->page == space.page ? std::abs(space.at.y - before->at.y)
                                                          : 300;
        const double cost = *distance + 50 * label.errors + 0.5 * apart;
        if (cost >= best_cost) continue;
        best = space;
        best_cost = cost;
      }
    }
    return best;
  }

  // Scores stand in a column in the template's order. That places those whose labels were not read, and shows
  // up any that were misread.
  void complete_score_column() {
    std::vector<size_t> scores;
    for (size_t i = 0; i < fields_.size(); ++i) {
      if (fields_[i].kind == FieldKind::number) scores.push_back(i);
    }
    for (size_t rank = 0; rank < scores.size(); ++rank) {
      if (!found_[scores[rank]]) continue;
      const Space anchor = *found_[scores[rank]];
      const std::vector<Space> column = column_through(anchor, fields_[scores[rank]]);
      const auto position = size_t(std::find(column.begin(), column.end(), anchor) - column.begin());
      if (position < rank || position - rank + scores.size() > column.size()) continue;
      size_t agreeing = 0, labelled = 0;
      for (size_t i = 0; i < scores.size(); ++i) {
        labelled += found_[scores[i]].has_value();
        agreeing += found_[scores[i]] == column[position - rank + i];
      }
      if (agreeing < 3 || 5 * agreeing < 4 * labelled) continue;
      for (size_t i = 0; i < scores.size(); ++i) found_[scores[i]] = column[position - rank + i];
      return;
    }
  }

  std::vector<Space> column_through(const Space& anchor, const FieldSpec& field) const {
    std::vector<Space> column = spaces_for(field, anchor.page, *pages_[anchor.page]);
    std::erase_if(column, [&](const Space& space) {
      return space.boxed != anchor.boxed ||
             shared_width(space.at, anchor.at) < std::max(space.at.width, anchor.at.width) / 2 + kColumnPlay;
    });
    std::sort(column.begin(), column.end(), [](const Space& a, const Space& b) { return a.at.y < b.at.y; });
    return column;
  }

  const std::vector<FieldSpec>& fields_;
  const PrintedPages& pages_;
  const std::vector<std::vector<Box>>& options_;
  std::vector<std::optional<Space>> found_;
};

}  // namespace

std::vector<PlacedField> place_fields(const std::vector<FieldSpec>& fields, const PrintedPages& pages,
                                      const std::vector<std::vector<Box>>& options) {
  return FieldPlacer(fields, pages, options).place();
}

}  // namespace formtally
