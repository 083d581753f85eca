#pragma once

#include <functional>
#include <opencv2/core/mat.hpp>
#include <string_view>
#include <vector>

#include "align/fit.h"
#include "form/layout.h"
#include "form/marks.h"

namespace formtally {

// The ink that a sheet has and its blank lacks, in the blank's frame at kWorkDpi.
struct AddedInk {
  cv::Mat darkness;  // 0 where nothing was added, and where the pen ran over print.
  cv::Mat strokes;   // 255 on the pen's strokes, joined up where they cross print.
};

AddedInk added_ink(const Fit& fit, const Reference& blank);

// Measures the marks at each item. Ink within `stickers` is no mark, and an item under one is hidden.
PageMarks measure_marks(const Fit& fit, const Reference& blank, const AddedInk& added, const Layout& layout,
                        int page, const std::vector<Box>& stickers = {});

// Receives a stage's name and its picture, grey or BGR.
using PictureSink = std::function<void(std::string_view stage, const cv::Mat& picture)>;

// Draws the fit, the added ink and the measured marks.
void draw_stages(const Fit& fit, const Reference& blank, const AddedInk& added, const LayoutPage& page,
                 const PageMarks& marks, const PictureSink& sink);

}  // namespace formtally
