#include "batch/page_pictures.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "align/fit.h"
#include "batch/originals.h"
#include "batch/recent.h"
#include "intake/pictures.h"
#include "study/layouts.h"

namespace formtally {
namespace {

constexpr size_t kKeptPages = 6;  // About 10 MB each.
constexpr size_t kKeptLayoutPages = 16;
constexpr double kSheetInches = 11;
// Circles overshoot their digits, and corrections are written in the margin.
constexpr double kSideMarginMm = 14;
constexpr double kEndMarginMm = 7;
// Where only an option's box is known, its words are somewhere near.
constexpr double kUnknownTextMm = 45;

// A stored page with the layout page that it was read through.
struct Placed {
  StoredPage stored;
  LayoutPage page;
  std::string layout_key;
};

Page decode_stored(Study& study, const StoredPage& stored, Detail detail) {
  return Originals(study).page({stored.ref, stored.original}, detail);
}

}  // namespace

struct PagePictures::State {
  Recent<cv::Mat> scans{kKeptPages};
  Recent<std::optional<Mapping>> mappings{kKeptPages};
  Recent<Reference> references{kKeptLayoutPages};
  Recent<std::shared_ptr<const LayoutSet>> layout_sets{1};

  cv::Mat scan(Study& study, const StoredPage& stored) {
    return scans.get(stored.original + stored.ref.id,
                     [&] { return decode_stored(study, stored, Detail::full).grey; });
  }

  std::optional<Placed> place(Study& study, std::string_view page_id) {
    std::optional<StoredPage> stored = find_page(study, page_id);
    if (!stored || stored->reading.kind != PageKind::form) return std::nullopt;
    const std::string version = std::to_string(layouts_version(study));
    const auto set =
        layout_sets.get(version, [&] { return std::make_shared<LayoutSet>(load_layouts(study)); });
    const int number = stored->reading.layout_page;
    for (const StoredLayout& candidate : set->layouts) {
      const Layout& layout = candidate.layout;
      if (layout.id != stored->reading.layout_id || number >= std::ssize(layout.pages)) continue;
      return Placed{*stored, layout.pages[number], version + '/' + layout.id + '/' + std::to_string(number)};
    }
    return std::nullopt;
  }

  // Fitted just as the reader fitted it, so that a person sees what the reader saw.
  std::optional<Mapping> fit(Study& study, const Placed& placed) {
    const PageReading& reading = placed.stored.reading;
    const Reference reference = references.get(placed.layout_key, [&] {
      return Reference(decode_picture(layout_picture(study, reading.layout_id, reading.layout_page)),
                       placed.page.width);
    });
    const cv::Mat grey = decode_stored(study, placed.stored, Detail::reading).grey;
    const std::optional<Fit> found = grey.empty() ? std::nullopt : fit_sheet(Sheet(grey), reference);
    return found ? std::optional(found->mapping) : std::nullopt;
  }

  cv::Mat cut(Study& study, const Placed& placed, const Box& box, double dpi) {
    const std::optional<Mapping> mapping =
        mappings.get(placed.layout_key + placed.stored.ref.id, [&] { return fit(study, placed); });
    const cv::Mat grey = scan(study, placed.stored);
    return mapping && !grey.empty() && !box.empty() ? mapping->warp(grey, box, dpi) : cv::Mat();
  }
};

PagePictures::PagePictures() : state_(std::make_unique<State>()) {}

PagePictures::~PagePictures() = default;

cv::Mat PagePictures::raw(Study& study, std::string_view page_id) {
  const std::optional<StoredPage> stored = find_page(study, page_id);
  return stored ? state_->scan(study, *stored).clone() : cv::Mat();
}

cv::Mat PagePictures::region(Study& study, std::string_view page_id, const Box& box, double dpi) {
  const std::optional<Placed> placed = state_->place(study, page_id);
  return placed ? state_->cut(study, *placed, box, dpi) : cv::Mat();
}

cv::Mat PagePictures::upright(Study& study, std::string_view page_id, double dpi) {
  if (const std::optional<Placed> placed = state_->place(study, page_id)) {
    cv::Mat fitted = state_->cut(study, *placed, {0, 0, placed->page.width, placed->page.height}, dpi);
    if (!fitted.empty()) return fitted;
  }
  cv::Mat picture = raw(study, page_id);
  const double scale = kSheetInches * dpi / std::max({picture.cols, picture.rows, 1});
  if (scale < 1) {
    const auto scaled = [&](int length) { return std::max(1, cvRound(length * scale)); };
    cv::resize(picture, picture, {scaled(picture.cols), scaled(picture.rows)}, 0, 0, cv::INTER_AREA);
  }
  return picture;
}

std::optional<Crop> PagePictures::item(Study& study, const FormRecord& form, std::string_view item_id,
                                       double dpi) {
  for (const FormPage& page : form.pages) {
    if (std::find(page.items.begin(), page.items.end(), item_id) == page.items.end()) continue;
    const std::optional<Placed> placed = state_->place(study, page.ref.id);
    if (!placed) continue;
    for (const ItemPlace& item : placed->page.items) {
      if (item.id != item_id) continue;
      const Box box = item_surroundings(item, placed->page);
      const cv::Mat picture = state_->cut(study, *placed, box, dpi);
      if (!picture.empty()) return Crop{picture, page.ref.id, box};
    }
  }
  return std::nullopt;
}

Box item_surroundings(const ItemPlace& item, const LayoutPage& page) {
  Box printed = item.heading;
  bool has_text = false;
  for (const OptionPlace& option : item.options) {
    printed = united(united(printed, option.at), option.sentence);
    has_text = has_text || !option.sentence.empty();
  }
  const double side = has_text ? kSideMarginMm : kUnknownTextMm;
  const double left = std::max(0.0, printed.x - side);
  const double top = std::max(0.0, printed.y - kEndMarginMm);
  return {left, top, std::min(page.width, printed.right() + side) - left,
          std::min(page.height, printed.bottom() + kEndMarginMm) - top};
}

}  // namespace formtally
