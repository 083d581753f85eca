#include "learn/retouch_text.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "learn/page_units.h"
#include "learn/retouch_markers.h"

namespace formtally {
namespace {

constexpr double kBareAroundMarkerMm = 1.5;
// The rest are in cap heights.
constexpr double kTallestLetter = 1.55;  // A bracket.
constexpr double kTallestUnderlinedWord = 1.9;
constexpr double kShortestLetter = 0.55;
constexpr double kLongestLetterRun = 1.5;
// Longer than the serifs of a word that a photocopier has run together.
constexpr double kShortestUnderline = 3.5;
// Below the baseline, longer than the tails of two letters is enough.
constexpr double kShortestLowUnderline = 1.7;

// Where `mask` runs level for so many pixels, give or take one up or down. The middles of letters that run
// together would pass too, but for the gaps between words.
cv::Mat level_runs(const cv::Mat& mask, double length) {
  return runs_in(spread_mask(mask, 0, 1), {cvRound(length), 1});
}

class InkSorter {
 public:
  InkSorter(const BlankInk& blank, const LayoutPage& page)
      : blank_(blank),
        cap_(blank.cap_height),
        cells_(blank.empty_mask()),
        worded_(blank.empty_mask()),
        clear_(blank.empty_mask()),
        letter_(blank.pieces.size()) {
    for (const ItemPlace& item : page.items) {
      part_of(worded_, item.heading.grown(0.3)) = 255;
      for (const OptionPlace& option : item.options) {
        part_of(worded_, option.sentence.grown(0.3)) = 255;
        part_of(cells_, marker_cell(option).grown(0.2)) = 255;
        part_of(clear_, option.at.grown(kBareAroundMarkerMm)) = 255;
      }
    }
    worded_ &= ~cells_;
    clear_ &= ~(spread_mask(worded_, 2, 2) & ~cells_);
  }

  SortedInk run(bool one_persons) {
    const cv::Mat underlines = one_persons ? find_underlines() : blank_.empty_mask();
    find_strokes(underlines, one_persons);
    find_letters();
    SortedInk sorted{.strokes = blank_.mask_of(stroke_)};
    sorted.underlines = underlines & spread_mask(sorted.strokes, 0, 1);
    sorted.text = text_mask(sorted.underlines);
    if (one_persons) {
      sorted.text &= ~clear_;
    } else {
      sorted.text |= spread_mask(level_runs(blank_.ink, kLongestLetterRun * cap_), 2, 1) &
                     spread_mask(worded_, 0, cvRound(cap_ / 3));
    }
    return sorted;
  }

 private:
  // From the tops of letters down to their baseline, running on a little to each side.
  cv::Mat text_rows() const {
    std::vector<cv::Rect> letters;
    for (const Component& piece : blank_.pieces) {
      if (piece.at.height > kShortestLetter * cap_ && piece.at.height < kTallestUnderlinedWord * cap_ &&
          5 * piece.area > piece.at.area())
        letters.push_back(piece.at);
    }
    cv::Mat rows = blank_.empty_mask();
    for (const cv::Rect& letter : letters) {
      std::vector<double> feet;
      for (const cv::Rect& other : letters) {
        const int gap = std::max(letter.x, other.x) - std::min(letter.br().x, other.br().x);
        if (gap < 6 * cap_ && std::abs(other.y - letter.y) < 0.5 * cap_) feet.push_back(other.br().y);
      }
      const int baseline = cvRound(rank_value(feet, 0.3));
      if (baseline > letter.y)
        rows(cv::Rect(letter.x, letter.y - 1, letter.width, baseline - letter.y + 2) &
             cv::Rect({}, rows.size())) = 255;
    }
    return spread_mask(rows, cvRound(2 * cap_), 0);
  }

  cv::Mat find_underlines() const {
    const cv::Mat loose = blank_.ink & ~blank_.rules;
    const cv::Mat rows = text_rows();
    cv::Mat low = blank_.empty_mask();
    for (const Component& piece : components_of(loose & ~rows & spread_mask(rows, 0, cvRound(0.7 * cap_)))) {
      if (piece.at.width > kShortestLowUnderline * cap_) piece.paint(low);
    }
    return level_runs(loose, kShortestUnderline * cap_) | spread_mask(low, 0, 1);
  }

  void find_strokes(const cv::Mat& underlines, bool one_persons) {
    stroke_ = blank_.pieces_touching(underlines);
    for (size_t k = 0; k < blank_.pieces.size(); ++k) {
      const Component& piece = blank_.pieces[k];
      const bool long_and_thin = piece.at.width > 2 * cap_ && piece.area < 0.26 * cap_ * piece.at.width;
      stroke_[k] = stroke_[k] || piece.at.height > kTallestLetter * cap_ || (one_persons && long_and_thin);
    }
  }

  bool side_by_side(const cv::Rect& a, const cv::Rect& b) const {
    const int gap = std::max(a.x, b.x) - std::min(a.br().x, b.br().x);
    return gap >= -1 && gap < 0.7 * cap_ && std::abs(a.br().y - b.br().y) < 0.12 * cap_;
  }

  // A piece of a letter's size is one if it lies in a sentence or heading, or has another beside it.
  void find_letters() {
    std::vector<size_t> sized;
    for (size_t k = 0; k < blank_.pieces.size(); ++k) {
      const Component& piece = blank_.pieces[k];
      const cv::Point middle = (piece.at.tl() + piece.at.br()) / 2;
      const bool solid_enough = 5 * piece.area > piece.at.area();
      if (stroke_[k] || piece.at.height < kShortestLetter * cap_ || !solid_enough ||
          cells_.at<uchar>(middle) != 0)
        continue;
      letter_[k] = worded_.at<uchar>(middle) != 0 || piece.at.width > 2.5 * cap_;
      sized.push_back(k);
    }
    for (const size_t k : sized) {
      letter_[k] = letter_[k] || std::ranges::any_of(sized, [&](size_t other) {
                     return other != k && side_by_side(blank_.pieces[k].at, blank_.pieces[other].at);
                   });
    }
  }

  cv::Mat text_mask(const cv::Mat& underlines) const {
    const int cap = cvRound(cap_);
    cv::Mat boxes = blank_.empty_mask();
    cv::Mat underlined = blank_.empty_mask();
    for (size_t k = 0; k < blank_.pieces.size(); ++k) {
      const cv::Rect& at = blank_.pieces[k].at;
      if (letter_[k]) boxes(at) = 255;
      if (stroke_[k] && at.height > cap * kShortestLetter && at.height < cap * kTallestUnderlinedWord &&
          at.width > 2 * at.height)
        underlined(at) = 255;
    }
    cv::Mat words;
    cv::morphologyEx(boxes, words, cv::MORPH_CLOSE, cv::Mat::ones(1, cap | 1, CV_8U));
    const cv::Mat bands = words | ((spread_mask(boxes, 5 * cap, 0) | underlined) & worded_);

    // Dots, commas and hyphens.
    std::vector<bool> small = blank_.pieces_touching(spread_mask(bands, cap / 2, 1) &
                                                     (worded_ | spread_mask(words, cap / 2, cap / 3)));
    for (size_t k = 0; k < small.size(); ++k) {
      const cv::Rect& at = blank_.pieces[k].at;
      small[k] =
          letter_[k] || (small[k] && at.height < kShortestLetter * cap && at.width < kLongestLetterRun * cap);
    }
    return (bands & ~spread_mask(underlines, cap / 2, 1)) | spread_mask(blank_.mask_of(small), 2, 2);
  }

  const BlankInk& blank_;
  double cap_;
  cv::Mat cells_;   // 255 round digits and boxes.
  cv::Mat worded_;  // 255 within headings and sentences.
  cv::Mat clear_;   // 255 close round digits and boxes, where what looks like a letter is a piece of a mark.
  std::vector<bool> stroke_;
  std::vector<bool> letter_;
};

}  // namespace

SortedInk sort_ink(const BlankInk& blank, const LayoutPage& page, bool one_persons) {
  return InkSorter(blank, page).run(one_persons);
}

}  // namespace formtally
