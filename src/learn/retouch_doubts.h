#pragma once

#include <string>

#include "learn/retouch_text.h"

// What retouching cannot settle from a few copies. A doubt flags its item on every form.
// `kept` is 255 on the ink that is still in the blank.

namespace formtally {

// An item keeps its first doubt.
void doubt_option(ItemPlace& item, const OptionPlace& option, const std::string& trouble);

// Erasing a printed underline would put a mark on every form, and keeping a pen's would hide an answer.
void doubt_straight_underlines(LayoutPage& page, const SortedInk& sorted);

// Where a stroke has swallowed letters, their row is kept with it. A scribble there would vanish.
void doubt_scribbled_words(LayoutPage& page, const BlankInk& blank, const SortedInk& sorted,
                           const cv::Mat& kept);

// A small mark that was taken out of the only copy, but would not be seen against what is left.
void doubt_marks_close_to_print(LayoutPage& page, const BlankInk& blank, const cv::Mat& kept);

}  // namespace formtally
