#include "specimen/blocks.h"

#include <algorithm>
#include <sstream>

#include "specimen/random.h"

namespace formtally::specimen {
namespace {

constexpr double kRuleWidth = 0.2;
constexpr double kWritingHeight = 6;
constexpr double kTickLineLength = 7;
constexpr double kScoreLineLength = 14;

Box moved(const Box& box, Point by) { return {box.x + by.x, box.y + by.y, box.width, box.height}; }

Print rule(double x, double y, double length) {
  return {Print::Kind::fill, {x, y - kRuleWidth, length, kRuleWidth}};
}

void add_writing_line(Block& block, const std::string& name, FieldKind kind, Point start, double length) {
  block.prints.push_back(rule(start.x, start.y, length));
  block.fields.push_back({name, kind, {start.x, start.y - kWritingHeight, length, kWritingHeight}});
}

}  // namespace

void Block::add(const Block& other, Point at) {
  for (Print print : other.prints) {
    print.box = moved(print.box, at);
    prints.push_back(std::move(print));
  }
  for (const FieldPlace& field : other.fields)
    fields.push_back({field.name, field.kind, moved(field.at, at)});
  for (const ItemPlace& item : other.items) {
    if (items.empty() || items.back().id != item.id) items.push_back({.id = item.id});
    if (!item.heading.empty()) items.back().heading = moved(item.heading, at);
    for (const OptionPlace& option : item.options) {
      items.back().options.push_back({option.value, moved(option.at, at), moved(option.sentence, at)});
    }
  }
  height = std::max(height, at.y + other.height);
}

Compositor::Compositor(const Wording& wording, const Style& style)
    : wording_(wording), style_(style), ruler_(style.font) {}

Box Compositor::ink_of(const Block& block) const {
  Box ink;
  for (const Print& print : block.prints) {
    ink = united(ink,
                 moved(ruler_.measure(print.text, print.points, print.bold).ink, {print.box.x, print.box.y}));
  }
  return ink;
}

Block Compositor::paragraph(const std::string& text, double width, bool bold, double scale) const {
  const double points = style_.points * scale;
  Block block;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (!block.prints.empty() &&
        ruler_.measure(block.prints.back().text + " " + word, points, bold).advance <= width) {
      block.prints.back().text += " " + word;
      continue;
    }
    block.prints.push_back({Print::Kind::text, {0, block.height + baseline() * scale}, word, points, bold});
    block.height += pitch() * scale;
  }
  return block;
}

Block Compositor::title(const std::string& text, double width) const {
  Block block = paragraph(text, width, true, 1.2);
  for (Print& line : block.prints)
    line.box.x = (width - ruler_.measure(line.text, line.points, true).advance) / 2;
  return block;
}

Block Compositor::heading(const ItemText& item, double width) const {
  const bool question = item.heading.starts_with("Is ");
  Block block = paragraph(item.id + ". " + item.heading + (question ? "" : ":"), width, style_.bold_headings);
  block.items.push_back({.id = item.id, .heading = ink_of(block)});
  if (style_.shaded_headings) {
    block.prints.insert(
        block.prints.begin(),
        {.kind = Print::Kind::fill, .box = {-1, -0.5, width + 1, block.height + 0.2}, .grey = 0.84});
  }
  return block;
}

std::string Compositor::sentence(const ItemText& item, size_t index) const {
  uint64_t seed = style_.wording * 4 + index;
  for (const char c : item.id) seed = seed * 131 + c;
  Random random(seed);
  const bool lengthened = item.options.size() == 4 && random.chance(style_.wordiness);
  return item.options[index] + (lengthened ? random.one_of(long_endings()) : "") + ".";
}

Block Compositor::option(const ItemText& item, size_t index, double width) const {
  const std::string value = std::to_string(index);
  const bool letter_o = wording_.letter_o && index == 0 && item.id.back() % 2 == 1;
  Block block;
  Box at;
  double x = style_.indent;
  if (wording_.marker == Marker::box) {
    at = {x, baseline() + 0.4 - style_.box_size, style_.box_size, style_.box_size};
    block.prints.push_back({Print::Kind::outline, at});
    block.prints.push_back({Print::Kind::text, {at.right() + 0.6, at.bottom()}, value, style_.points * 0.75});
    x = at.right() + 1;
  } else {
    if (wording_.marker == Marker::tick_line) {
      block.prints.push_back(rule(x, baseline() + 0.4, kTickLineLength));
      at = block.prints.back().box;
      x += kTickLineLength + 1.5;
    }
    const Print digit{Print::Kind::text, {x, baseline()}, letter_o ? "O" : value, style_.points};
    const TextSize size = ruler_.measure(digit.text, digit.points, false);
    if (wording_.marker == Marker::digit) at = moved(size.ink, {x, baseline()});
    block.prints.push_back(digit);
    x += ruler_.measure("0", digit.points, false).advance;
  }
  x += style_.text_gap;
  const Block text = paragraph(sentence(item, index), width - x);
  block.add(text, {x, 0});
  block.items.push_back({.id = item.id, .options = {{value, at, moved(ink_of(text), {x, 0})}}});
  if (wording_.marker == Marker::box) block.height = std::max(block.height, style_.box_size + 0.8);
  return block;
}

Block Compositor::line_with_fields(const std::string& text, double width) const {
  const double row = std::max(pitch(), kWritingHeight + 0.5);
  const double points = style_.points * 0.92;
  Block block{.height = row};
  double x = 0;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    const bool field = word.front() == '[';
    const std::string name = field ? word.substr(word.find(':') + 1, word.size() - word.find(':') - 2) : "";
    double length = ruler_.measure(word, points, false).advance;
    if (field)
      length = word.starts_with("[box") ? style_.box_size
               : name == "initials"     ? 16
               : name == "comments"     ? 90
                                        : 32;
    if (x + length > width) {
      x = 0;
      block.height += row;
    }
    const double y = block.height - 1;
    if (!field) {
      block.prints.push_back({Print::Kind::text, {x, y}, word, points});
    } else if (word.starts_with("[box")) {
      block.prints.push_back({Print::Kind::outline, {x, y + 0.4 - length, length, length}});
      block.fields.push_back({name, FieldKind::checkbox, block.prints.back().box});
    } else {
      add_writing_line(block, name, word.starts_with("[date") ? FieldKind::date : FieldKind::text,
                       {x, y + 0.5}, length);
    }
    x += length + points * kMmPerPoint * (field ? 0.5 : 0.3);
  }
  return block;
}

Block Compositor::staff_box(double width) const {
  constexpr double kPadding = 2;
  Block block;
  for (const std::string& line : wording_.staff_box)
    block.add(line_with_fields(line, width - 2 * kPadding), {kPadding, block.height});
  block.height += kPadding;
  block.prints.push_back({Print::Kind::outline, {0, 0, width, block.height}});
  return block;
}

Block Compositor::score_block(double width) const {
  const ScoreBlockText& score = wording_.score;
  const double text_width = width - kScoreLineLength - 3;
  Block block = paragraph(score.lead, width, true);
  for (size_t i = 0; i < score.rows.size(); ++i) {
    const Block text = paragraph(score.rows[i], text_width);
    const double gap = std::max(0.0, (score.title.empty() ? 6 : 11) + style_.option_gap - pitch());
    const double top = block.height + gap;
    block.add(text, {score.line_first ? kScoreLineLength + 3 : 0, top});
    const double y = top + baseline() + 0.5 + (score.line_first ? 0 : text.height - pitch());
    const std::string name = i + 1 == score.rows.size() ? "score_total" : "score_" + std::to_string(i + 1);
    add_writing_line(block, name, FieldKind::number,
                     {score.line_first ? 0 : std::min(text_width + 3, 135.0), y}, kScoreLineLength);
  }
  return block;
}

}  // namespace formtally::specimen
