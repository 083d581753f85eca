#include "specimen/printing.h"

#include "specimen/blocks.h"
#include "specimen/random.h"

namespace formtally::specimen {
namespace {

constexpr double kGutter = 8;

// Pours a wording's blocks into columns and pages.
class PageFlow {
 public:
  PageFlow(const Wording& wording, const Style& style)
      : wording_(wording), style_(style), compositor_(wording, style) {}

  std::vector<Block> run() {
    start_page(wording_.title, wording_.instruction);
    for (size_t i = 0; i < wording_.items.size(); ++i) {
      const ItemText& item = wording_.items[i];
      if (style_.usual_breaks && style_.columns == 1 && wording_.page_starts.contains(item.id) &&
          y_ > style_.page_height / 3)
        next_page();
      const auto note = wording_.pair_notes.find(item.id);
      Block lead;
      if (note != wording_.pair_notes.end())
        lead.append(compositor_.paragraph(note->second, column_width(), true));
      if (lead.height > 0 && style_.side_by_side && style_.columns == 1) {
        place_pair(lead, item, wording_.items[++i]);
      } else {
        place_item(lead, item);
      }
    }
    place_ending();
    return std::move(pages_);
  }

 private:
  double full_width() const { return style_.page_width - 2 * style_.margin; }
  double column_width() const { return (full_width() - (style_.columns - 1) * kGutter) / style_.columns; }

  void start_page(const std::string& title, const std::string& instruction) {
    Block head;
    if (!title.empty()) head.append(compositor_.title(title, full_width()));
    if (pages_.empty() && !wording_.staff_box.empty()) {
      head.append(compositor_.staff_box(full_width()), 2);
      head.append(compositor_.paragraph(wording_.preface, full_width(), true), 2);
    }
    if (!instruction.empty()) head.append(compositor_.paragraph(instruction, full_width()), 2);
    Block& page = pages_.emplace_back();
    if (style_.framed)
      page.prints.push_back(
          {Print::Kind::outline, Box{0, 0, style_.page_width, style_.page_height}.grown(4 - style_.margin)});
    page.add(compositor_.paragraph("SPECIMEN: invented sentences, not for use with patients", full_width(),
                                   false, 0.8),
             {style_.margin, style_.page_height - style_.margin});
    page.add(head, {style_.margin, style_.margin});
    column_ = 0;
    top_ = y_ = style_.margin + head.height;
  }

  void next_page() {
    wording_.title_on_every_page ? start_page(wording_.title, wording_.instruction) : start_page("", "");
  }

  void place(const Block& block, double gap) {
    if (y_ + gap + block.height > style_.page_height - style_.margin - 3) {
      y_ = top_;
      if (++column_ == style_.columns) next_page();
      gap = style_.item_gap;
    }
    pages_.back().add(block, {style_.margin + column_ * (column_width() + kGutter), y_ + gap});
    y_ += gap + block.height;
  }

  Block item_start(const ItemText& item, size_t options, double width) const {
    Block block = compositor_.heading(item, width);
    for (size_t i = 0; i < options; ++i) block.append(compositor_.option(item, i, width), style_.option_gap);
    return block;
  }

  void place_item(Block lead, const ItemText& item) {
    const size_t together = style_.split_items ? 1 : item.options.size();
    lead.append(item_start(item, together, column_width()), lead.height > 0 ? 2 : 0);
    place(lead, style_.item_gap);
    for (size_t i = together; i < item.options.size(); ++i)
      place(compositor_.option(item, i, column_width()), style_.option_gap);
  }

  void place_pair(Block lead, const ItemText& left, const ItemText& right) {
    const double width = (full_width() - kGutter) / 2;
    const double top = lead.height + 2;
    lead.add(item_start(left, left.options.size(), width), {0, top});
    lead.add(item_start(right, right.options.size(), width), {width + kGutter, top});
    place(lead, style_.item_gap);
  }

  void place_closing(double width) {
    const double scale = wording_.items.empty() ? 1 : 0.85;
    for (const std::string& text : wording_.closing)
      place(compositor_.paragraph(text, width, false, scale), 3);
  }

  void place_ending() {
    place_closing(column_width());
    if (!wording_.signature.empty())
      place(compositor_.line_with_fields(wording_.signature, column_width()), 4);
    if (wording_.score.rows.empty()) return;
    const bool own_page = !wording_.score.title.empty();
    if (own_page) start_page(wording_.score.title, "");
    place(compositor_.score_block(own_page ? full_width() : column_width()), 5);
    if (own_page) place_closing(full_width());
  }

  const Wording& wording_;
  const Style& style_;
  Compositor compositor_;
  std::vector<Block> pages_;
  int column_ = 0;
  double top_ = 0;
  double y_ = 0;
};

}  // namespace

Style random_style(uint64_t seed) {
  Random random(seed);
  Style style;
  style.font = random.one_of({"Liberation Sans", "Liberation Serif", "Liberation Sans Narrow", "Carlito",
                              "Caladea", "DejaVu Sans", "DejaVu Serif", "Nimbus Sans", "Nimbus Roman", "P052",
                              "C059", "URW Bookman"});
  style.points = random.between(9, 12) - (style.font.starts_with("DejaVu") ? 1 : 0);
  style.leading = random.between(1.15, 1.4);
  style.option_gap = random.between(0.1, 1.8);
  style.item_gap = random.between(2.2, 6);
  style.margin = random.between(15, 25);
  style.indent = random.between(2, 10);
  style.text_gap = random.between(2.5, 7);
  style.box_size = random.between(2.7, 3.9);
  if (random.chance(0.4)) {
    style.page_width = 210;
    style.page_height = 297;
  }
  style.columns = random.chance(0.22) ? 2 : 1;
  style.side_by_side = random.chance(0.8);
  style.bold_headings = random.chance(0.75);
  style.shaded_headings = random.chance(0.2);
  style.framed = random.chance(0.2);
  style.usual_breaks = random.chance(0.55);
  style.split_items = random.chance(0.15);
  style.wordiness = random.between(0.15, 0.6);
  style.wording = random.below(1000);
  return style;
}

Printing typeset(const std::string& name, const Style& style) {
  const Wording wording = wording_of(name);
  Printing printing{name, style};
  printing.layout.id = name;
  printing.layout.template_id = wording.template_id;
  printing.layout.marking = wording.marker == Marker::digit ? Marking::circle : Marking::checkbox;
  for (Block& page : PageFlow(wording, style).run()) {
    printing.layout.pages.push_back(
        {style.page_width, style.page_height, std::move(page.items), std::move(page.fields)});
    printing.pages.push_back(std::move(page.prints));
  }
  return printing;
}

}  // namespace formtally::specimen
