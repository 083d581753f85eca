#include "stickers/stickers.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "identity/cover_code.h"
#include "stickers/barcodes.h"
#include "stickers/ink_patches.h"
#include "stickers/label_picture.h"
#include "stickers/labels.h"
#include "stickers/typed_text.h"

namespace formtally {
namespace {

// A dense patch on an option that is shorter than this is a shaded box or a scribble, as on many pages.
constexpr double kLongestScribbleMm = 14;
constexpr double kQuietZoneMm = 6;  // Also takes in the end of a code that the patch missed.
constexpr double kFieldMarginMm = 1.5;
// Text that was not read for an id counts as a label only with this many characters in line.
constexpr int kSurelyTypedPairs = 5;
// These bound the time that a page of noise can take.
constexpr size_t kMostCodesTried = 6;
constexpr int kMostLabelsTried = 6;

bool is_on_an_option(const Box& patch, const LayoutPage& page) {
  return std::any_of(page.items.begin(), page.items.end(), [&](const ItemPlace& item) {
    return std::any_of(item.options.begin(), item.options.end(),
                       [&](const OptionPlace& option) { return patch.contains(option.at.centre()); });
  });
}

bool is_in_a_field_of_figures(const Box& text, const LayoutPage& page) {
  return std::any_of(page.fields.begin(), page.fields.end(), [&](const FieldPlace& field) {
    return field.kind != FieldKind::text && field.at.grown(kFieldMarginMm).contains(text.centre());
  });
}

// Longer than most marks, and lying across the page.
bool could_hold_a_label(const cv::Rect& cluster) {
  constexpr double kShortestLabelMm = 14;  // Six characters, and the cluster's own margins.
  return patch_box(cluster).width >= kShortestLabelMm && cluster.width > cluster.height / 2;
}

class StickerSearch {
 public:
  StickerSearch(const Fit& fit, const AddedInk& added, const LayoutPage& page, const FullScan& full)
      : fit_(fit), added_(added), page_(page), full_(full), cells_(fit, added) {}

  void find_codes() {
    std::vector<cv::Rect> patches = cells_.code_patches();
    std::erase_if(patches, [&](const cv::Rect& patch) {
      const Box at = patch_box(patch);
      return std::max(at.width, at.height) < kLongestScribbleMm && is_on_an_option(at, page_);
    });
    std::stable_sort(patches.begin(), patches.end(),
                     [](const auto& a, const auto& b) { return a.area() > b.area(); });
    patches.resize(std::min(patches.size(), kMostCodesTried));
    for (const cv::Rect& patch : patches) read_code(patch);
  }

  void find_labels(const IdRules& ids) {
    int tried = 0;
    for (const cv::Rect& cluster : cells_.clusters(codes_)) {
      // With no id to look for, only the labels that could be given a place are worth finding.
      if (!ids.has_id_pattern() && !could_hold_a_label(cluster)) continue;
      const std::optional<TypedText> text = typed_text_in(cluster, fit_, added_, codes_);
      if (!text || is_in_a_field_of_figures(patch_box(text->rows), page_)) continue;
      std::vector<Sighting> seen;
      if (ids.has_id_pattern() && ++tried <= kMostLabelsTried)
        seen = read_label(label_picture(scan(), fit_.mapping, *text, codes_), ids);
      if (!seen.empty() || (text->upright && text->pairs >= kSurelyTypedPairs))
        note(std::move(seen), text->rows);
    }
  }

  Stickers found() && { return std::move(found_); }

 private:
  const cv::Mat& scan() {
    if (scan_.empty()) scan_ = full_();
    return scan_;
  }

  cv::Point2f scan_pixel(Point place) {
    const cv::Point2f at = fit_.mapping.on_scan(place);
    return {at.x * scan().cols, at.y * scan().rows};
  }

  void note(std::vector<Sighting> sightings, const cv::Rect& place) {
    for (Sighting& seen : sightings) {
      seen.at = patch_box(place);
      found_.sightings.push_back(std::move(seen));
    }
    found_.places.push_back(patch_box(place));
  }

  // Cut from the scan as it lies: thin bars do not survive being resampled twice.
  void read_code(const cv::Rect& patch) {
    const Box area = patch_box(patch).grown(kQuietZoneMm);
    const std::vector<cv::Point2f> corners = {
        scan_pixel({area.x, area.y}), scan_pixel({area.right(), area.y}),
        scan_pixel({area.right(), area.bottom()}), scan_pixel({area.x, area.bottom()})};
    const cv::Rect pixels = cv::boundingRect(corners) & cv::Rect({}, scan().size());
    const double px_per_mm = cv::norm(corners[1] - corners[0]) / area.width;
    if (pixels.empty() || px_per_mm < 1) return;
    std::vector<Sighting> seen;
    for (std::string& text : read_barcodes(scan()(pixels), px_per_mm))
      seen.push_back({IdSource::barcode, std::move(text)});
    if (seen.empty()) return;
    codes_.push_back(patch);
    note(std::move(seen), patch);
  }

  const Fit& fit_;
  const AddedInk& added_;
  const LayoutPage& page_;
  const FullScan& full_;
  InkCells cells_;
  cv::Mat scan_;
  std::vector<cv::Rect> codes_;
  Stickers found_;
};

}  // namespace

Stickers read_stickers(const Fit& fit, const AddedInk& added, const LayoutPage& page, const FullScan& full,
                       const IdRules& ids) {
  StickerSearch search(fit, added, page, full);
  search.find_codes();
  search.find_labels(ids);
  return std::move(search).found();
}

std::optional<Sighting> read_cover(const cv::Mat& grey) {
  std::optional<Sighting> cover;
  for (const std::string& text : read_large_qr_codes(grey)) {
    if (!cover) cover = read_cover_code(text);
  }
  return cover;
}

}  // namespace formtally
