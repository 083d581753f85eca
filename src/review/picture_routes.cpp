#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "intake/pictures.h"
#include "review/views.h"

namespace formtally {
namespace {

constexpr double kWholePageDpi = 150;
constexpr double kThumbnailDpi = 50;
constexpr double kCropPixels = 1600;  // Across: sharp on a laptop's dense screen.
constexpr double kFinestCropDpi = 300;
constexpr double kLargestCrop = 1000;  // In millimetres: more than any sheet.

Reply picture_reply(const cv::Mat& picture) {
  if (picture.empty()) throw Refusal(404, "There is no picture of this page.");
  return {.type = "image/jpeg", .body = encode_jpeg(picture)};
}

double page_dpi(const Request& request) {
  return request.query.contains("small") ? kThumbnailDpi : kWholePageDpi;
}

Reply get_page_picture(Call& call) {
  cv::Mat picture =
      call.workspace.pictures.upright(call.study, call.request.parameter("id"), page_dpi(call.request));
  for (int turns = call.request.number("turn") % 4; turns > 0 && !picture.empty(); --turns) {
    cv::rotate(picture.clone(), picture, cv::ROTATE_90_CLOCKWISE);
  }
  return picture_reply(picture);
}

Reply get_crop(Call& call) {
  const Box box = box_from(Json::parse("[" + call.request.parameter("box") + "]", nullptr, false));
  const double longest = std::max(box.width, box.height);
  if (std::min(box.width, box.height) < 2 ||
      std::max({longest, std::abs(box.x), std::abs(box.y)}) > kLargestCrop) {
    throw Refusal(400, "\"box\" must be a part of the page, in millimetres.");
  }
  const double dpi = std::min(kFinestCropDpi, kCropPixels * kMmPerInch / longest);
  return picture_reply(call.workspace.pictures.region(call.study, call.request.parameter("id"), box, dpi));
}

Reply get_layout_picture(Call& call) {
  const auto layouts = call.workspace.layouts(call.study);
  const FormPage wanted{.layout_id = call.request.parameter("id"),
                        .layout_page = call.request.number("page")};
  const LayoutPage* page = layout_page_of(*layouts, wanted);
  if (!page) throw Refusal(404, "There is no such layout page.");
  cv::Mat picture = decode_picture(layout_picture(call.study, wanted.layout_id, wanted.layout_page));
  const double scale = page_dpi(call.request) * page->width / kMmPerInch / picture.cols;
  if (scale < 1) cv::resize(picture, picture, {}, scale, scale, cv::INTER_AREA);
  return picture_reply(picture);
}

Reply get_blank_picture(Call& call) {
  const auto blank = call.workspace.blanks.find(call.request.parameter("id"));
  const size_t page = call.request.number("page");
  if (page >= blank->pictures.size()) throw Refusal(404, "The blank has no such page.");
  return {.type = "image/jpeg", .body = blank->pictures[page]};
}

}  // namespace

std::vector<Route> picture_routes() {
  return {{Verb::get, "/picture/page", get_page_picture},
          {Verb::get, "/picture/crop", get_crop},
          {Verb::get, "/picture/layout", get_layout_picture},
          {Verb::get, "/picture/blank", get_blank_picture}};
}

}  // namespace formtally
