#include "learn/retouch.h"

#include <opencv2/imgproc.hpp>

#include "learn/page_units.h"
#include "learn/retouch_markers.h"
#include "learn/retouch_text.h"

namespace formtally {
namespace {

// All that so many copies can have in common is a little ink on a popular digit or box.
constexpr int kFewestToTrust = 4;
// How far from its digit or box a mark may lie: where it is one person's, and where it is common to many.
constexpr double kOwnMarkReach = 10;
constexpr double kCommonMarkReach = 3;
// How far above and below an item's options its marks are erased.
constexpr double kMarkOverhang = 3.5;
// A level line no taller than this over its whole length may have been printed.
constexpr double kStraightestPenLine = 0.5;
constexpr double kUnderlineDrop = 1;
constexpr double kShortestPrintedUnderline = 6;
// Square millimetres of stroke that an option's text may keep: about what a circle crossing it leaves.
constexpr double kMostStrokeOnBarePaper = 2.5;
// The pixels that are kept around a digit or box, and the ink there, as a share of its own, that is no pen's.
constexpr int kMarkerMargin = 2;
constexpr double kMostInkAroundAMarker = 0.1;
// Over so many cap heights of a line, no words have this much more ink than the densest of most sentences.
constexpr double kScribbleWindow = 4;
constexpr double kDensestPrint = 1.35;

Box markers_extent(const ItemPlace& item) {
  Box box;
  for (const OptionPlace& option : item.options) box = united(box, option.at);
  return box;
}

// A line that runs off the edge of the view is part of something larger, such as a loop.
bool has_straight_line(const cv::Mat& lines, const cv::Mat& strokes) {
  std::vector<std::vector<cv::Point>> outlines;
  cv::findContours(lines & strokes, outlines, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
  return std::ranges::any_of(outlines, [&](const std::vector<cv::Point>& outline) {
    const cv::Rect line = cv::boundingRect(outline);
    const bool within =
        line.x > 0 && line.y > lines.rows / 3 && line.br().x < lines.cols && line.br().y < lines.rows;
    return within && line.width > layout_px(kShortestPrintedUnderline) &&
           line.height < layout_px(kStraightestPenLine);
  });
}

// Cleans one page. It builds a mask of the print that it is sure of, and erases the rest near the options.
class PageRetoucher {
 public:
  PageRetoucher(cv::Mat& picture, LayoutPage& page, int copies)
      : picture_(picture),
        page_(page),
        few_(copies < kFewestToTrust),
        blank_(picture, page, few_),
        markers_(blank_.empty_mask()),
        erased_(blank_.empty_mask()) {}

  void run(const MarkerModels& models, Marking marking) {
    for (ItemPlace& item : page_.items) find_markers(item, models, marking);
    const SortedInk sorted = sort_ink(blank_, page_, few_);
    for (const ItemPlace& item : page_.items) mark_item_area(item, sorted);
    for (const ItemPlace& item : page_.items) spare_heading_row(item);
    for (const FieldPlace& field : page_.fields) mark_box_field(field);
    erased_ |= spread_mask(blank_.mask_of(blank_.pieces_touching(erased_ & sorted.strokes)), 2, 2);
    erased_ &= ~(sorted.text | spread_mask(markers_, kMarkerMargin, kMarkerMargin) |
                 spread_mask(blank_.whole_rules, 1, 1));
    for (const FieldPlace& field : page_.fields) clear_field(field);
    blank_.paper.copyTo(picture_, erased_);
    for (const MarkerModels::Found& found : drawn_on_) restore_marker(found, sorted);
    for (ItemPlace& item : page_.items) check_underlines(item, sorted);
    if (few_) check_scribbles(sorted);
  }

 private:
  void doubt(ItemPlace& item, const OptionPlace& option, const std::string& trouble) const {
    if (few_ && item.doubt.empty())
      item.doubt = "On the few copies seen, option " + option.value + " " + trouble + ".";
  }

  void find_markers(ItemPlace& item, const MarkerModels& models, Marking marking) {
    for (OptionPlace& option : item.options) {
      const std::optional<MarkerModels::Found> found = models.find(blank_, option, marking);
      if (!found) {
        part_of(markers_, marker_cell(option)) = 255;
        doubt(item, option, "is hidden, or cannot be told from the pen's ink");
        continue;
      }
      for (const cv::Point pixel : found->pixels) {
        if (cv::Rect({}, markers_.size()).contains(pixel)) markers_.at<uchar>(pixel) = 255;
      }
      option.at = found->at;
      if (is_drawn_on(*found)) drawn_on_.push_back(*found);
    }
  }

  // Whether there is more ink close around a digit or box than its twin's ragged edge explains.
  bool is_drawn_on(const MarkerModels::Found& found) const {
    const cv::Rect area = surround_of(found);
    const cv::Mat print = markers_(area).clone();
    const cv::Mat rim = spread_mask(print, kMarkerMargin + 1, kMarkerMargin + 1) & ~spread_mask(print, 1, 1);
    return cv::countNonZero(rim & blank_.ink(area) & ~blank_.whole_rules(area)) >
           kMostInkAroundAMarker * static_cast<double>(found.pixels.size());
  }

  cv::Rect surround_of(const MarkerModels::Found& found) const {
    return cv::Rect(found.look_at - cv::Point(kMarkerMargin, kMarkerMargin),
                    found.look.size() + cv::Size(2, 2) * kMarkerMargin) &
           cv::Rect({}, picture_.size());
  }

  // The margin that is kept around a digit would hold most of a small mark on it, and so hide the answer.
  void restore_marker(const MarkerModels::Found& found, const SortedInk& sorted) {
    const cv::Rect area = surround_of(found);
    const cv::Rect seen = cv::Rect(found.look_at, found.look.size()) & area;
    cv::Mat clean = blank_.paper(area).clone();
    clean(seen - area.tl()) -= found.look(seen - found.look_at);
    const cv::Mat lighter = cv::max(picture_(area), clean);
    lighter.copyTo(picture_(area), spread_mask(markers_(area), kMarkerMargin, kMarkerMargin) &
                                       ~(sorted.text(area) | blank_.whole_rules(area)));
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

  // Erasing a printed underline would put a mark on every form, and keeping a pen's would hide an answer.
  void check_underlines(ItemPlace& item, const SortedInk& sorted) const {
    for (const OptionPlace& option : item.options) {
      const Box words = option.sentence.grown(kUnderlineDrop);
      if (has_straight_line(part_of(sorted.underlines, words), part_of(sorted.strokes, words))) {
        doubt(item, option, "has a line under it that may be print or pen");
      }
    }
  }

  // Where a stroke has swallowed letters, their row is kept with it. A scribble there would vanish.
  void check_scribbles(const SortedInk& sorted) {
    const cv::Mat kept = blank_.ink & ~erased_;
    const auto densest = [&](const OptionPlace& option) {
      const cv::Mat words = part_of(kept, option.sentence.grown(0.3));
      cv::Mat share;
      cv::blur(words, share, cv::Size2d(kScribbleWindow, 1) * blank_.cap_height, {-1, -1},
               cv::BORDER_CONSTANT | cv::BORDER_ISOLATED);
      return cv::norm(share, cv::NORM_INF);
    };
    std::vector<double> densities;
    for (const ItemPlace& item : page_.items)
      std::ranges::transform(item.options, std::back_inserter(densities), densest);
    const double usual = rank_value(densities);
    for (ItemPlace& item : page_.items) {
      for (const OptionPlace& option : item.options) {
        if (densest(option) > kDensestPrint * usual &&
            cv::countNonZero(part_of(sorted.strokes, option.sentence)) > 0)
          doubt(item, option, "has words that cannot be told from the pen's ink");
      }
    }
  }

  cv::Mat& picture_;
  LayoutPage& page_;
  bool few_;
  BlankInk blank_;
  cv::Mat markers_;
  cv::Mat erased_;
  std::vector<MarkerModels::Found> drawn_on_;
};

}  // namespace

void retouch(Printing& printing, const std::vector<int>& copies) {
  // Two passes that each take the page apart anew, so that one page's masks are in memory at a time.
  MarkerModels models;
  for (size_t i = 0; i < printing.pictures.size(); ++i) {
    const LayoutPage& page = printing.layout.pages[i];
    if (!page.items.empty())
      models.collect(BlankInk(printing.pictures[i], page, copies.at(i) < kFewestToTrust), page);
  }
  for (size_t i = 0; i < printing.pictures.size(); ++i) {
    printing.pictures[i] = printing.pictures[i].clone();
    PageRetoucher(printing.pictures[i], printing.layout.pages[i], copies.at(i))
        .run(models, printing.layout.marking);
  }
}

}  // namespace formtally
