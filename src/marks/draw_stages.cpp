#include <opencv2/imgproc.hpp>

#include "marks/measure.h"
#include "marks/pixels.h"

namespace formtally {

void draw_stages(const Fit& fit, const Reference& blank, const AddedInk& added, const LayoutPage& page,
                 const PageMarks& marks, const PictureSink& sink) {
  const cv::Scalar blue(200, 110, 0);
  const cv::Scalar orange(0, 110, 230);
  sink("aligned", ~fit.ink);

  // Print that fits is black. The sheet's alone shows red, the blank's alone blue.
  cv::Mat overlay;
  cv::merge(std::vector<cv::Mat>{~fit.ink, ~cv::Mat(cv::max(fit.ink, blank.ink())), ~blank.ink()}, overlay);
  sink("fit", overlay);
  sink("added-ink", ~added.darkness);

  cv::Mat picture;
  cv::cvtColor(~cv::Mat(fit.ink / 3), picture, cv::COLOR_GRAY2BGR);
  picture.setTo(cv::Scalar::all(0), added.strokes);
  const auto label = [&](const std::string& text, const Box& beside) {
    cv::putText(picture, text, pixels_of(beside).br() + cv::Point(3, 0), cv::FONT_HERSHEY_PLAIN, 1, orange);
  };
  for (size_t k = 0; k < page.items.size() && k < marks.items.size(); ++k) {
    const ItemMarks& item = marks.items[k];
    for (const OptionPlace& option : page.items[k].options) {
      cv::rectangle(picture, padded(pixels_of(option.at), 1), blue);
      if (item.view != ItemView::clear)
        label(item.view == ItemView::hidden ? "hidden" : "poor fit", option.at);
    }
    for (const Mark& mark : item.marks) {
      cv::rectangle(picture, padded(pixels_of(mark.extent), 2), orange);
      if (mark.shape != MarkShape::dot)
        label(item.id + "=" + mark.value + " " + name_of(mark.shape), mark.extent);
    }
  }
  sink("marks", picture);
}

}  // namespace formtally
