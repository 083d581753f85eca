#include "align/reference.h"

#include <cstring>
#include <mutex>
#include <opencv2/imgproc.hpp>

#include "align/landmarks.h"
#include "align/patches.h"
#include "align/sheet.h"

namespace formtally {
namespace {

// Changes whenever landmarks are found or laid out differently.
constexpr std::string_view kIndexFormat = "landmarks 1\n";

cv::Mat at_work_size(const cv::Mat& grey, double width) {
  const cv::Size size(std::max(8, work_px(width)), std::max(8, work_px(width * grey.rows / grey.cols)));
  cv::Mat scaled;
  cv::resize(grey, scaled, size, 0, 0, size.width < grey.cols ? cv::INTER_AREA : cv::INTER_CUBIC);
  return scaled;
}

// What is left when everything as thin as a letter's stroke is taken away.
cv::Mat shade_of(const cv::Mat& grey) {
  // A broad band is ink on one scan and shadow on the next, so shading is sought against far-off paper.
  constexpr double kWidestShade = 1.0 / 8;
  constexpr double kLowestShadeMm = 2.6;
  constexpr double kNarrowestShadeMm = 5;
  constexpr int kLightestShade = 12;
  cv::Mat shade;
  // Blurred first, so that a halftone counts as its grey.
  cv::blur(ink_of(grey, kWidestShade), shade, {3, 3});
  const cv::Size least(work_px(kNarrowestShadeMm) | 1, work_px(kLowestShadeMm) | 1);
  cv::morphologyEx(shade, shade, cv::MORPH_OPEN, cv::getStructuringElement(cv::MORPH_RECT, least));
  cv::threshold(shade, shade, kLightestShade, 0, cv::THRESH_TOZERO);
  if (cv::countNonZero(shade) == 0) return {};
  cv::dilate(shade, shade, cv::getStructuringElement(cv::MORPH_RECT, {5, 5}));
  return shade;
}

// Light ink counts for less than its darkness. A blank computed from filled sheets keeps ghosts of
// popular marks, which must not hide the marks themselves.
cv::Mat halo_of(const cv::Mat& print) {
  constexpr int kSurelyPrint = 60;
  const double usual = std::max<double>(kSurelyPrint, cv::mean(print, print > kSurelyPrint)[0]);
  cv::Mat halo;
  cv::GaussianBlur(cv::min(print, cv::Mat(print.mul(print, 1 / usual))), halo, {7, 7}, 1.0);
  return halo;
}

}  // namespace

struct Reference::Parts {
  std::function<cv::Mat()> load;
  cv::Size2d size;
  std::vector<Landmark> landmarks;

  std::once_flag once;
  cv::Mat ink;
  cv::Mat halo;
  cv::Mat shade;
  std::vector<Patch> patches;
};

Reference::Reference(const cv::Mat& grey, double width) : Reference([grey] { return grey; }, width, "") {}

Reference::Reference(std::function<cv::Mat()> load, double width, const std::string& index)
    : parts_(std::make_shared<Parts>()) {
  parts_->load = std::move(load);
  parts_->size.width = width;
  const size_t head = kIndexFormat.size() + sizeof(double);
  if (index.starts_with(kIndexFormat) && index.size() > head &&
      (index.size() - head) % sizeof(Landmark) == 0) {
    std::memcpy(&parts_->size.height, &index[kIndexFormat.size()], sizeof(double));
    parts_->landmarks.resize((index.size() - head) / sizeof(Landmark));
    std::memcpy(static_cast<void*>(parts_->landmarks.data()), &index[head], index.size() - head);
  } else {
    parts_->size.height = width * ink().rows / ink().cols;
    parts_->landmarks = LandmarkView(halved(ink()), 1).landmarks(0);
  }
}

const Reference::Parts& Reference::loaded() const {
  std::call_once(parts_->once, [&parts = *parts_] {
    const cv::Mat grey = at_work_size(parts.load(), parts.size.width);
    parts.ink = ink_of(grey);
    parts.load = nullptr;
    parts.shade = shade_of(grey);
    parts.halo = halo_of(parts.shade.empty() ? parts.ink : cv::Mat(parts.ink - parts.shade));
    parts.patches = cut_patches(patch_picture(halved(parts.ink)));
  });
  return *parts_;
}

std::string Reference::index() const {
  std::string bytes(kIndexFormat);
  bytes.append(reinterpret_cast<const char*>(&parts_->size.height), sizeof(double));
  bytes.append(reinterpret_cast<const char*>(landmarks().data()), landmarks().size() * sizeof(Landmark));
  return bytes;
}

const cv::Mat& Reference::ink() const { return loaded().ink; }
const cv::Mat& Reference::halo() const { return loaded().halo; }
const cv::Mat& Reference::shade() const { return loaded().shade; }
const std::vector<Patch>& Reference::patches() const { return loaded().patches; }
const std::vector<Landmark>& Reference::landmarks() const { return parts_->landmarks; }
cv::Size2d Reference::size() const { return parts_->size; }

}  // namespace formtally
