#include <opencv2/imgproc.hpp>

#include "learn/learn.h"

namespace formtally {
namespace {

constexpr double kDrawingPxPerMm = 6;
constexpr int kGapBetweenPages = 12;

// Blue, orange and vermilion, which stay apart without colour vision. In BGR.
const cv::Scalar kOptionColour(178, 94, 0);
const cv::Scalar kSentenceColour(240, 205, 150);
const cv::Scalar kFieldColour(0, 140, 220);
const cv::Scalar kDoubtColour(0, 40, 213);

cv::Rect drawn(const Box& box) {
  return cv::Rect2d(box.x * kDrawingPxPerMm, box.y * kDrawingPxPerMm, box.width * kDrawingPxPerMm,
                    box.height * kDrawingPxPerMm);
}

// Ending at `right`, on a white patch so that it can be read over print.
void write_tag(cv::Mat& canvas, const std::string& text, cv::Point right, const cv::Scalar& colour) {
  constexpr double kScale = 0.42;
  int descent = 0;
  const cv::Size size = cv::getTextSize(text, cv::FONT_HERSHEY_SIMPLEX, kScale, 1, &descent);
  const cv::Point start(std::max(0, right.x - size.width), right.y);
  cv::rectangle(canvas, start + cv::Point(0, 1), start + cv::Point(size.width, -size.height),
                cv::Scalar::all(255), cv::FILLED);
  cv::putText(canvas, text, start, cv::FONT_HERSHEY_SIMPLEX, kScale, colour, 1, cv::LINE_AA);
}

cv::Mat draw_page(const LayoutPage& page, const cv::Mat& picture) {
  cv::Mat canvas;
  cv::resize(picture, canvas, drawn({0, 0, page.width, page.height}).size(), 0, 0, cv::INTER_AREA);
  cv::cvtColor(canvas, canvas, cv::COLOR_GRAY2BGR);
  for (const ItemPlace& item : page.items) {
    const cv::Scalar& colour = item.doubt.empty() ? kOptionColour : kDoubtColour;
    if (!item.heading.empty()) cv::rectangle(canvas, drawn(item.heading.grown(0.3)), colour);
    for (const OptionPlace& option : item.options) {
      if (!option.sentence.empty()) cv::rectangle(canvas, drawn(option.sentence.grown(0.2)), kSentenceColour);
      const cv::Rect at = drawn(option.at.grown(0.6));
      cv::rectangle(canvas, at, colour, 2);
      write_tag(canvas, item.id + "=" + option.value + (item.doubt.empty() ? "" : "?"),
                {at.x - 4, at.br().y - 3}, colour);
    }
  }
  for (const FieldPlace& field : page.fields) {
    const cv::Rect at = drawn(field.at.grown(field.kind == FieldKind::checkbox ? 0.35 : 0));
    cv::rectangle(canvas, at, kFieldColour, 2);
    write_tag(canvas, field.name, {at.br().x - 3, field.kind == FieldKind::checkbox ? at.y - 3 : at.y + 14},
              kFieldColour);
  }
  return canvas;
}

}  // namespace

cv::Mat draw_layout(const Layout& layout, const std::vector<cv::Mat>& pictures) {
  std::vector<cv::Mat> pages;
  cv::Size size(kGapBetweenPages, 0);
  for (size_t i = 0; i < layout.pages.size(); ++i) {
    const cv::Mat& page = pages.emplace_back(draw_page(layout.pages[i], pictures.at(i)));
    size = {size.width + page.cols + kGapBetweenPages, std::max(size.height, page.rows)};
  }
  cv::Mat sheet(size.height + 2 * kGapBetweenPages, size.width, CV_8UC3, cv::Scalar::all(128));
  int left = kGapBetweenPages;
  for (const cv::Mat& page : pages) {
    page.copyTo(sheet(cv::Rect({left, kGapBetweenPages}, page.size())));
    left += page.cols + kGapBetweenPages;
  }
  return sheet;
}

}  // namespace formtally
