#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>
#include <vector>

#include "align/fit.h"
#include "marks/added_ink.h"

namespace formtally {

// Added ink that looks printed: characters of one height, close together in rows.
struct TypedText {
  cv::Rect rows;                // Around the characters that line up, in the blank's frame at kWorkDpi.
  std::vector<cv::Rect> reach;  // Where its characters may be: at each piece, and a step along its row.
  int pairs = 0;                // Of neighbours that line up.
  bool upright = true;          // Its rows run across the page rather than down it.
};

// The text in a cluster of added ink, leaving out what lies in `taken`.
std::optional<TypedText> typed_text_in(const cv::Rect& cluster, const Fit& fit, const AddedInk& added,
                                       const std::vector<cv::Rect>& taken);

}  // namespace formtally
