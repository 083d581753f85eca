#pragma once

#include <vector>

#include "learn/retouch_ink.h"

namespace formtally {

// A computed blank's ink, sorted into text and strokes. Each mask spans the page.
struct SortedInk {
  cv::Mat text;        // Letters, and the bands in which a stroke has swallowed some.
  cv::Mat strokes;     // Pieces too large for letters, with whatever letters they touch.
  cv::Mat underlines;  // The long, level parts of strokes. None unless asked for.
};

// Print has underlines too, so they are the pen's only on a page that is still `one_persons`.
SortedInk sort_ink(const BlankInk& blank, const LayoutPage& page, bool one_persons);

}  // namespace formtally
