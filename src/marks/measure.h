#pragma once

#include <functional>
#include <opencv2/core/mat.hpp>
#include <string_view>
#include <vector>

#include "align/fit.h"
#include "form/layout.h"
#include "form/marks.h"
#include "marks/added_ink.h"

namespace formtally {

// Measures the marks at each item. Ink within `stickers` is no mark, and an item under one is hidden.
PageMarks measure_marks(const Fit& fit, const Reference& blank, const AddedInk& added, const Layout& layout,
                        int page, const std::vector<Box>& stickers = {});

// Receives a stage's name and its picture, grey or BGR.
using PictureSink = std::function<void(std::string_view stage, const cv::Mat& picture)>;

// Draws the fit, the added ink and the measured marks.
void draw_stages(const Fit& fit, const Reference& blank, const AddedInk& added, const LayoutPage& page,
                 const PageMarks& marks, const PictureSink& sink);

}  // namespace formtally
