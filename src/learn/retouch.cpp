#include "learn/retouch.h"

#include <opencv2/imgproc.hpp>

#include "learn/page_units.h"
#include "learn/retouch_markers.h"

namespace formtally {
namespace {

// With more copies than this, all that they can have in common is a little ink on a popular digit or box.
constexpr int kFewestToTrust = 4;
// How far from its digit or box a mark may lie: where it is one person's, and where it is common to many.
constexpr double kOwnMarkReach = 10;
constexpr double kCommonMarkReach = 3;
// How far above and below an item's options its marks are erased.
constexpr double kMarkOverhang = 3.5;
// In cap heights: taller than a bracket, and longer than any level run in a letter.
constexpr double kTallestLetter = 1.55;
constexpr double kLongestLetterRun = 1.5;

cv::Mat spread(const cv::Mat& mask, int across, int down) {
  cv::Mat wider;
  cv::dilate(mask, wider, cv::Mat::ones(2 * down + 1, 2 * across + 1, CV_8U));
  return wider;
}

Box options_extent(const ItemPlace& item, bool with_sentences) {
  Box box;
  for (const OptionPlace& option : item.options)
    box = united(box, with_sentences ? united(option.at, option.sentence) : option.at);
  return box;
}

// Cleans one page. It builds a mask of the print that it is sure of, and erases the rest near the options.
class PageRetoucher {
 public:
  PageRetoucher(cv::Mat& picture, LayoutPage& page, int copies)
      : picture_(picture),
        page_(page),
        few_(copies < kFewestToTrust),
        blank_(picture, page),
        whole_({}, picture.size()) {}

  void run(const MarkerModels& models, Marking marking) {
    cv::Mat markers = cv::Mat::zeros(picture_.size(), CV_8U);
    for (ItemPlace& item : page_.items) find_markers(item, models, marking, markers);
    sort_pieces();
    const cv::Mat strokes = blank_.mask_of(stroke_, whole_);
    const cv::Mat text = text_mask(strokes);
    cv::Mat erased = cv::Mat::zeros(picture_.size(), CV_8U);
    for (ItemPlace& item : page_.items) mark_item_area(item, strokes, erased);
    // Headings may be shaded with dots, so only strokes are taken from their rows.
    for (const ItemPlace& item : page_.items) {
      if (!item.heading.empty())
        area(
            erased,
            united(item.heading, {options_extent(item, true).right(), item.heading.y, 0.1, 0.1}).grown(0.8)) =
            0;
    }
    for (const FieldPlace& field : page_.fields) mark_field(field, erased, markers);
    erased |= spread(blank_.mask_of(pieces_touching(erased & strokes), whole_), 2, 2);
    erased &= ~(text | spread(markers, 2, 2) | spread(blank_.rules, 1, 1));
    for (const FieldPlace& field : page_.fields) clear_field(field, erased);
    blank_.paper.copyTo(picture_, erased);
  }

 private:
  static cv::Mat area(const cv::Mat& mask, const Box& box) { return mask(layout_rect(box, mask)); }

  void find_markers(ItemPlace& item, const MarkerModels& models, Marking marking, cv::Mat& markers) const {
    for (OptionPlace& option : item.options) {
      const std::optional<MarkerModels::Found> found = models.find(blank_, option, marking);
      if (found) {
        for (const cv::Point pixel : found->pixels) {
          if (whole_.contains(pixel)) markers.at<uchar>(pixel) = 255;
        }
        option.at = found->at;
        continue;
      }
      area(markers, marker_cell(option)) = 255;
      if (few_ && item.doubt.empty())
        item.doubt = "option " + option.value + " could not be told from the pen ink on the few copies seen";
    }
  }

  // Tells the pen's strokes, by their size, from letters, which have letters beside them.
  void sort_pieces() {
    const double cap = blank_.cap_height;
    cv::Mat cells = cv::Mat::zeros(picture_.size(), CV_8U);
    worded_ = cells.clone();
    for (const ItemPlace& item : page_.items) {
      area(worded_, item.heading.grown(0.3)) = 255;
      for (const OptionPlace& option : item.options) {
        area(worded_, option.sentence.grown(0.3)) = 255;
        area(cells, marker_cell(option).grown(0.2)) = 255;
      }
    }
    std::vector<size_t> lettersized;
    stroke_.assign(blank_.pieces.size(), false);
    letter_ = stroke_;
    for (size_t label = 1; label < blank_.pieces.size(); ++label) {
      const BlankInk::Piece& piece = blank_.pieces[label];
      const double density = 1.0 * piece.area / piece.at.area();
      const bool long_and_thin = piece.at.width > 2 * cap && piece.area < 0.26 * cap * piece.at.width;
      stroke_[label] = piece.at.height > kTallestLetter * cap || long_and_thin;
      const cv::Point middle = (piece.at.tl() + piece.at.br()) / 2;
      if (stroke_[label] || piece.at.height < 0.55 * cap || density < 0.2 || cells.at<uchar>(middle) != 0)
        continue;
      letter_[label] = worded_.at<uchar>(middle) != 0;
      lettersized.push_back(label);
    }
    for (const size_t label : lettersized) {
      const cv::Rect& a = blank_.pieces[label].at;
      letter_[label] =
          letter_[label] || a.width > 2.5 * cap || std::ranges::any_of(lettersized, [&](size_t other) {
            const cv::Rect& b = blank_.pieces[other].at;
            const int gap = std::max(a.x, b.x) - std::min(a.br().x, b.br().x);
            return other != label && gap >= -1 && gap < 0.7 * cap &&
                   std::abs(a.br().y - b.br().y) < 0.12 * cap;
          });
    }
    worded_ &= ~cells;
  }

  // The bands in which lines of letters run, carried on through the letters that a stroke has swallowed.
  cv::Mat text_mask(const cv::Mat& strokes) const {
    const int cap = cvRound(blank_.cap_height);
    cv::Mat bands = cv::Mat::zeros(picture_.size(), CV_8U);
    for (size_t label = 1; label < blank_.pieces.size(); ++label) {
      if (letter_[label]) bands(blank_.pieces[label].at) = 255;
    }
    cv::Mat closed;
    cv::morphologyEx(bands, closed, cv::MORPH_CLOSE, cv::Mat::ones(1, cap | 1, CV_8U));
    const cv::Mat own_ink = spread(blank_.mask_of(letter_, whole_), 2, 2);
    bands = closed | (spread(bands, 5 * cap, 0) & worded_);

    // Dots, commas and hyphens.
    std::vector<bool> small =
        pieces_touching(spread(bands, cap / 2, 1) & (worded_ | spread(closed, cap / 2, cap / 3)));
    for (size_t label = 1; label < small.size(); ++label) {
      const cv::Rect& at = blank_.pieces[label].at;
      small[label] = small[label] && at.height < 0.55 * cap && at.width < 1.5 * cap;
    }
    cv::Mat level_strokes;
    cv::morphologyEx(strokes, level_strokes, cv::MORPH_OPEN,
                     cv::Mat::ones(1, cvRound(kLongestLetterRun * cap) | 1, CV_8U));
    return (bands & ~spread(level_strokes, cap / 2, 1)) | own_ink |
           spread(blank_.mask_of(small, whole_), 2, 2);
  }

  std::vector<bool> pieces_touching(const cv::Mat& mask) const {
    std::vector<bool> touching(blank_.pieces.size());
    for (int y = 0; y < mask.rows; ++y) {
      const uchar* row = mask.ptr(y);
      const int* labels = blank_.labels.ptr<int>(y);
      for (int x = 0; x < mask.cols; ++x) {
        if (row[x] != 0) touching[labels[x]] = true;
      }
    }
    return touching;
  }

  void mark_item_area(ItemPlace& item, const cv::Mat& strokes, cv::Mat& erased) const {
    // Rescans of one sheet count as many copies, but leave whole strokes behind as one would.
    const bool own_marks =
        few_ || std::ranges::any_of(item.options, [&](const OptionPlace& option) {
          return cv::countNonZero(area(strokes, united(option.at, option.sentence).grown(2))) >
                 cv::countNonZero(area(strokes, marker_cell(option))) + 3 * layout_px(10);
        });
    const Box box = options_extent(item, own_marks);
    const double left = own_marks ? kOwnMarkReach : kCommonMarkReach;
    const double right = own_marks ? 5 : kCommonMarkReach;
    area(erased, {box.x - left, box.y - kMarkOverhang, box.width + left + right,
                  box.height + 2 * kMarkOverhang}) = 255;
  }

  void mark_field(const FieldPlace& field, cv::Mat& erased, cv::Mat& markers) const {
    if (field.kind != FieldKind::checkbox) return;
    area(erased, field.at.grown(few_ ? 3 : 1)) = 255;
    cv::rectangle(markers, layout_rect(field.at.grown(-0.12), markers), 255, 2);
  }

  void clear_field(const FieldPlace& field, cv::Mat& erased) const {
    constexpr double kLineThickness = 0.5;
    if (field.kind == FieldKind::checkbox) {
      area(erased, field.at.grown(-kLineThickness)) = 255;
    } else if (few_) {
      const Box space{field.at.x, field.at.y, field.at.width, field.at.height - kLineThickness};
      area(erased, space).setTo(255, ~area(blank_.rules, space));
    }
  }

  cv::Mat& picture_;
  LayoutPage& page_;
  bool few_;
  BlankInk blank_;
  cv::Rect whole_;
  cv::Mat worded_;  // 255 within headings and sentences.
  std::vector<bool> stroke_;
  std::vector<bool> letter_;
};

}  // namespace

void retouch(Printing& printing, const std::vector<int>& copies) {
  // Two passes that each take the page apart anew, so that one page's labels are in memory at a time.
  MarkerModels models;
  for (size_t i = 0; i < printing.pictures.size(); ++i) {
    models.collect(BlankInk(printing.pictures[i], printing.layout.pages[i]), printing.layout.pages[i]);
  }
  for (size_t i = 0; i < printing.pictures.size(); ++i) {
    printing.pictures[i] = printing.pictures[i].clone();
    PageRetoucher(printing.pictures[i], printing.layout.pages[i], copies.at(i))
        .run(models, printing.layout.marking);
  }
}

}  // namespace formtally
