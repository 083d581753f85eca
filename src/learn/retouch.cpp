#include "learn/retouch.h"

#include <opencv2/imgproc.hpp>

#include "learn/page_units.h"
#include "learn/retouch_doubts.h"
#include "learn/retouch_markers.h"
#include "learn/retouch_text.h"

namespace formtally {
namespace {

// How far from its digit or box a mark may lie: where it is one person's, and where it is common to many.
constexpr double kOwnMarkReach = 10;
constexpr double kCommonMarkReach = 3;
// How far above and below an item's options its marks are erased.
constexpr double kMarkOverhang = 3.5;
// Square millimetres of stroke that an option's text may keep: about what a circle crossing it leaves.
constexpr double kMostStrokeOnBarePaper = 2.5;

// The first letters of a sentence go with a stroke that touches them. It starts where the others do.
void line_up_sentences(LayoutPage& page) {
  constexpr double kMostLost = 25;
  const auto indent_of = [](const OptionPlace& option) { return option.sentence.x - option.at.centre().x; };
  std::vector<double> indents;
  for (const ItemPlace& item : page.items) {
    for (const OptionPlace& option : item.options) {
      if (!option.sentence.empty()) indents.push_back(indent_of(option));
    }
  }
  const double usual = rank_value(indents);
  for (ItemPlace& item : page.items) {
    for (OptionPlace& option : item.options) {
      const double lost = indent_of(option) - usual;
      if (option.sentence.empty() || usual < option.at.width / 2 || lost < 0.7 || lost > kMostLost) continue;
      option.sentence.x -= lost;
      option.sentence.width += lost;
    }
  }
}

// Cleans one page. It builds a mask of the print that it is sure of, and erases the rest near the options.
class PageRetoucher {
 public:
  PageRetoucher(cv::Mat& picture, LayoutPage& page, int copies)
      : picture_(picture),
        page_(page),
        few_(copies < kFewestCopiesToTrust),
        only_copy_(copies == 1),
        blank_(picture, page, few_),
        markers_(blank_.empty_mask()),
        erased_(blank_.empty_mask()) {}

  void run(const MarkerModels& models, int number, Marking marking) {
    for (ItemPlace& item : page_.items) {
      for (OptionPlace& option : item.options)
        take_marker(item, option, models.find(blank_, number, option, marking));
    }
    const SortedInk sorted = sort_ink(blank_, page_, few_);
    for (const ItemPlace& item : page_.items) mark_item_area(item, sorted);
    for (const ItemPlace& item : page_.items) spare_heading_row(item);
    for (const FieldPlace& field : page_.fields) mark_box_field(field);
    erased_ |= spread_mask(blank_.mask_of(blank_.pieces_touching(erased_ & sorted.strokes)), 2, 2);
    erased_ &= ~(sorted.text | spread_mask(markers_, kMarkerMargin, kMarkerMargin) |
                 spread_mask(blank_.whole_rules, 1, 1));
    for (const FieldPlace& field : page_.fields) clear_field(field);
    blank_.paper.copyTo(picture_, erased_);
    for (const FoundMarker& marker : drawn_on_) restore_marker(picture_, blank_, marker, sorted.text);
    if (!few_) return;
    const cv::Mat kept = blank_.ink_in(picture_);
    doubt_straight_underlines(page_, sorted);
    doubt_scribbled_words(page_, blank_, sorted, kept);
    if (only_copy_) doubt_marks_close_to_print(page_, blank_, kept);
  }

 private:
  void take_marker(ItemPlace& item, OptionPlace& option, const std::optional<FoundMarker>& found) {
    if (!found) {
      part_of(markers_, marker_cell(option)) = 255;
      if (few_) doubt_option(item, option, "is hidden, or cannot be told from the pen's ink");
      return;
    }
    for (const cv::Point pixel : found->pixels) {
      if (cv::Rect({}, markers_.size()).contains(pixel)) markers_.at<uchar>(pixel) = 255;
    }
    option.at = found->at;
    if (is_drawn_on(blank_, *found)) drawn_on_.push_back(*found);
  }

  void mark_item_area(const ItemPlace& item, const SortedInk& sorted) {
    // Rescans of one sheet count as many copies, but leave whole strokes behind as one would.
    const auto has_stroke = [&](const OptionPlace& option) {
      const Box near = united(option.at, option.sentence).grown(2);
      const cv::Mat loose =
          part_of(sorted.strokes, near) & ~part_of(sorted.text, near) & ~part_of(markers_, near);
      return cv::countNonZero(loose) > kMostStrokeOnBarePaper * kLayoutPxPerMm * kLayoutPxPerMm;
    };
    const bool own_marks = few_ || std::ranges::any_of(item.options, has_stroke);
    const Box box = own_marks ? options_extent(item) : markers_extent(item);
    const double left = own_marks ? kOwnMarkReach : kCommonMarkReach;
    const double right = own_marks ? kOwnMarkReach / 2 : kCommonMarkReach;
    part_of(erased_, {box.x - left, box.y - kMarkOverhang, box.width + left + right,
                      box.height + 2 * kMarkOverhang}) = 255;
  }

  // Headings may be shaded with dots, so only strokes are taken from their rows.
  void spare_heading_row(const ItemPlace& item) {
    if (item.heading.empty()) return;
    part_of(erased_,
            united(item.heading, {options_extent(item).right(), item.heading.y, 0.1, 0.1}).grown(0.8)) = 0;
  }

  void mark_box_field(const FieldPlace& field) {
    if (field.kind != FieldKind::checkbox) return;
    part_of(erased_, field.at.grown(few_ ? kCommonMarkReach : 1)) = 255;
    cv::rectangle(markers_, layout_rect(field.at.grown(-0.12), markers_), 255, 2);
  }

  void clear_field(const FieldPlace& field) {
    constexpr double kLineThickness = 0.5;
    if (field.kind == FieldKind::checkbox) {
      part_of(erased_, field.at.grown(-kLineThickness)) = 255;
    } else if (few_) {
      const Box space{field.at.x, field.at.y, field.at.width, field.at.height - kLineThickness};
      part_of(erased_, space).setTo(255, ~part_of(blank_.rules, space));
    }
  }

  cv::Mat& picture_;
  LayoutPage& page_;
  bool few_;
  bool only_copy_;
  BlankInk blank_;
  cv::Mat markers_;
  cv::Mat erased_;
  std::vector<FoundMarker> drawn_on_;
};

}  // namespace

void retouch(Printing& printing, const std::vector<int>& copies) {
  // Two passes that each take the page apart anew, so that one page's masks are in memory at a time.
  MarkerModels models;
  for (size_t i = 0; i < printing.pictures.size(); ++i) {
    LayoutPage& page = printing.layout.pages[i];
    line_up_sentences(page);
    if (!page.items.empty())
      models.collect(BlankInk(printing.pictures[i], page, copies.at(i) < kFewestCopiesToTrust), page,
                     static_cast<int>(i));
  }
  for (size_t i = 0; i < printing.pictures.size(); ++i) {
    printing.pictures[i] = printing.pictures[i].clone();
    PageRetoucher(printing.pictures[i], printing.layout.pages[i], copies.at(i))
        .run(models, static_cast<int>(i), printing.layout.marking);
  }
}

}  // namespace formtally
