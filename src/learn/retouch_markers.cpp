#include "learn/retouch_markers.h"

#include <opencv2/imgproc.hpp>

#include "learn/page_ink.h"
#include "learn/page_units.h"

namespace formtally {
namespace {

// How far from its place in the layout a digit under pen ink is sought.
constexpr double kMarkerSearch = 1.0;
// The share of a model that may fall on bare paper, through wear and thresholding.
constexpr double kMostUncovered = 0.15;
// A digit or box with this much more ink than is usual has been drawn on.
constexpr double kMostInkOverUsual = 1.7;
constexpr size_t kProbesOfAModel = 90;

cv::Point centre_pixel(const Box& box) { return {layout_px(box.centre().x), layout_px(box.centre().y)}; }

double share_on_ink(const cv::Mat& ink, const std::vector<cv::Point>& pixels, cv::Point origin,
                    size_t stride) {
  int on = 0;
  int probes = 0;
  for (size_t i = 0; i < pixels.size(); i += stride, ++probes) {
    const cv::Point at = origin + pixels[i];
    on += cv::Rect({}, ink.size()).contains(at) && ink.at<uchar>(at) != 0 ? 1 : 0;
  }
  return 1.0 * on / probes;
}

// Under solid ink a model fits anywhere, and then the expected place wins.
cv::Point best_origin(const cv::Mat& ink, const std::vector<cv::Point>& pixels, cv::Point expected) {
  constexpr double kCostOfAPixel = 0.004;
  const int reach = layout_px(kMarkerSearch);
  const size_t stride = pixels.size() / kProbesOfAModel + 1;
  cv::Point best = expected;
  double best_fit = -1;
  for (int dy = -reach; dy <= reach; ++dy) {
    for (int dx = -reach; dx <= reach; ++dx) {
      const double cost = kCostOfAPixel * std::hypot(dx, dy);
      if (1 - cost <= best_fit) continue;
      const double fit = share_on_ink(ink, pixels, expected + cv::Point(dx, dy), stride) - cost;
      if (fit <= best_fit) continue;
      best_fit = fit;
      best = expected + cv::Point(dx, dy);
    }
  }
  return best;
}

cv::Rect surround_of(const FoundMarker& marker, const BlankInk& blank) {
  const cv::Point margin(kMarkerMargin, kMarkerMargin);
  return cv::Rect(marker.look_at - margin, marker.look.size() + cv::Size(2 * margin)) &
         cv::Rect({}, blank.ink.size());
}

// 255 within so many pixels of the points, in a view of `area`.
cv::Mat mask_around(const std::vector<cv::Point>& pixels, const cv::Rect& area, int reach) {
  cv::Mat mask = cv::Mat::zeros(area.size(), CV_8U);
  for (const cv::Point pixel : pixels) {
    if (area.contains(pixel)) mask.at<uchar>(pixel - area.tl()) = 255;
  }
  return spread_mask(mask, reach, reach);
}

}  // namespace

bool is_drawn_on(const BlankInk& blank, const FoundMarker& marker) {
  constexpr double kMostInkAround = 0.1;  // Of its own.
  const cv::Rect area = surround_of(marker, blank);
  const cv::Mat rim =
      mask_around(marker.pixels, area, kMarkerMargin + 1) & ~mask_around(marker.pixels, area, 1);
  return cv::countNonZero(rim & blank.ink(area) & ~blank.whole_rules(area)) >
         kMostInkAround * static_cast<double>(marker.pixels.size());
}

void restore_marker(cv::Mat& picture, const BlankInk& blank, const FoundMarker& marker,
                    const cv::Mat& spared) {
  const cv::Rect area = surround_of(marker, blank);
  const cv::Rect seen = cv::Rect(marker.look_at, marker.look.size()) & area;
  cv::Mat clean = blank.paper(area).clone();
  clean(seen - area.tl()) -= marker.look(seen - marker.look_at);
  const cv::Mat lighter = cv::max(picture(area), clean);
  lighter.copyTo(picture(area),
                 mask_around(marker.pixels, area, kMarkerMargin) & ~(spared(area) | blank.whole_rules(area)));
}

Box marker_cell(const OptionPlace& option) {
  constexpr double kWidestCell = 8;
  Box cell = option.at.grown(0.6);
  if (option.sentence.x > option.at.right()) {
    const double right = std::min(option.sentence.x - 0.3, option.at.right() + kWidestCell);
    cell = united(cell, {cell.x, std::min(cell.y, option.sentence.y - 0.6), right - cell.x, 1});
    // A small digit beside a box may hang below it.
    cell.height += option.at.width > 0.95 * option.at.height ? 1 : 0.5;
  }
  return cell;
}

std::optional<MarkerModels::Model> MarkerModels::model_at(const BlankInk& blank, const OptionPlace& option) {
  const cv::Rect cell = layout_rect(marker_cell(option), blank.ink);
  const cv::Rect expected = layout_rect(option.at.grown(0.15), blank.ink);
  std::vector<cv::Point> pixels;
  cv::Rect marker;
  for (const Component& piece : blank.pieces) {
    if ((piece.at & cell) != piece.at) continue;
    if (2 * (piece.at & expected).area() > piece.at.area()) marker |= piece.at;
    for (const cv::Rect& run : piece.runs) {
      for (int x = run.x; x < run.br().x; ++x) pixels.emplace_back(x, run.y);
    }
  }
  if (marker.width < (option.value == "1" ? 0.3 : 0.6) * layout_px(option.at.width) ||
      marker.height < 0.75 * layout_px(option.at.height) || marker.empty())
    return std::nullopt;
  // From the left edge, since a box and its small digit may have run together.
  marker.width = std::min(marker.width, layout_px(option.at.width + 0.3));
  const cv::Point centre = (marker.tl() + marker.br()) / 2;
  constexpr int kGreyEdge = 2;
  const cv::Rect around =
      (cv::boundingRect(pixels) - cv::Point(kGreyEdge, kGreyEdge) + cv::Size(2, 2) * kGreyEdge) &
      cv::Rect({}, blank.ink.size());
  const cv::Mat look = blank.darkness(around) & mask_around(pixels, around, kGreyEdge);
  for (cv::Point& pixel : pixels) pixel -= centre;
  return Model{.value = option.value,
               .pixels = std::move(pixels),
               .marker = marker - centre,
               .look = look,
               .look_at = around.tl() - centre,
               .thickness = thickness_at(blank.ink, option.at),
               .centre = centre};
}

void MarkerModels::collect(const BlankInk& blank, const LayoutPage& page, int number) {
  for (const ItemPlace& item : page.items) {
    for (const OptionPlace& option : item.options) {
      std::optional<Model> model = model_at(blank, option);
      if (!model) continue;
      model->page = number;
      models_.push_back(std::move(*model));
    }
  }
}

// A low rank, since up to every copy of one value may have been drawn on; and not far above that of the
// other values, in case they all were. Boxes are all alike, and a low rank would favour one whose small
// digit the pen has taken away.
double MarkerModels::usual_ink(const std::string& value, Marking marking) const {
  std::vector<double> same;
  std::vector<double> all;
  for (const Model& model : models_) {
    all.push_back(model.pixels.size());
    if (model.value == value && marking == Marking::circle) same.push_back(model.pixels.size());
  }
  return same.empty() ? rank_value(all) : std::min(rank_value(same, 0.25), 1.4 * rank_value(all));
}

double MarkerModels::usual_thickness() const {
  std::vector<double> all;
  all.reserve(models_.size());
  for (const Model& model : models_) all.push_back(model.thickness);
  return rank_value(all);
}

std::optional<FoundMarker> MarkerModels::find(const BlankInk& blank, int page, const OptionPlace& option,
                                              Marking marking) const {
  // A marker with a small mark on it is a model too, and would fit itself perfectly, so it is a last resort.
  constexpr double kCostOfItself = 0.2;
  constexpr double kMostOwnInkOverUsual = 1.2;
  // Each page has its own blur and streak.
  constexpr double kCostOfAnotherPage = 0.04;
  constexpr double kCostOfOtherInk = 0.4;
  constexpr double kCostOfAnotherValue = 0.08;
  const double usual = usual_ink(option.value, marking);
  const double thickness = usual_thickness();
  const cv::Rect around = layout_rect(marker_cell(option).grown(2), blank.ink);
  if (around.empty()) return std::nullopt;
  const cv::Mat ink = blank.ink(around);
  cv::Mat near_ink;
  cv::dilate(ink, near_ink, cv::Mat::ones(3, 3, CV_8U));

  const Model* best = nullptr;
  cv::Point best_centre;
  double least_cost = 1;
  for (const Model& model : models_) {
    const double amount = model.pixels.size() / usual;
    const bool other_value = model.value != option.value;
    if (marking == Marking::circle && (other_value || is_filled_in(model.thickness, thickness))) continue;
    const bool itself = model.page == page && layout_rect(option.at, blank.ink).contains(model.centre);
    if (amount < 0.7 || amount > (itself ? kMostOwnInkOverUsual : kMostInkOverUsual)) continue;
    const cv::Point origin = best_origin(ink, model.pixels, centre_pixel(option.at) - around.tl());
    const double uncovered = 1 - share_on_ink(near_ink, model.pixels, origin, 1);
    const double cost = uncovered + kCostOfOtherInk * std::abs(amount - 1) + (itself ? kCostOfItself : 0) +
                        (model.page == page ? 0 : kCostOfAnotherPage) +
                        (other_value ? kCostOfAnotherValue : 0);
    if (uncovered > kMostUncovered || cost >= least_cost) continue;
    least_cost = cost;
    best = &model;
    best_centre = origin + around.tl();
  }
  if (best == nullptr) return std::nullopt;
  FoundMarker found{best->pixels, layout_box(best->marker + best_centre), best->look,
                    best->look_at + best_centre};
  for (cv::Point& pixel : found.pixels) pixel += best_centre;
  return found;
}

}  // namespace formtally
