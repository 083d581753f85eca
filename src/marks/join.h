#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "marks/added_ink.h"

namespace formtally {

// A stroke falls apart where it crosses print, since ink there is not added ink. This joins pieces
// that nearly touch, or that `ink`, the whole sheet's, connects by a short way. `halo` is the blank's.
std::vector<Trace> join_pieces(std::vector<Trace> pieces, const cv::Mat& ink, const cv::Mat& halo);

}  // namespace formtally
