#include "stickers/barcodes.h"

#include <ZXing/ReadBarcode.h>

#include <algorithm>
#include <array>
#include <opencv2/imgproc.hpp>

#include "base/text.h"
#include "stickers/ink_patches.h"

namespace formtally {
namespace {

using ZXing::BarcodeFormat;

std::vector<std::string> codes_in(const cv::Mat& grey, const ZXing::DecodeHints& hints) {
  const ZXing::ImageView view(grey.data, grey.cols, grey.rows, ZXing::ImageFormat::Lum,
                              static_cast<int>(grey.step));
  std::vector<std::string> texts;
  try {
    for (const ZXing::Result& code : ZXing::ReadBarcodes(view, hints)) {
      std::string text = valid_utf8(trimmed(code.text()));
      if (!text.empty() && std::find(texts.begin(), texts.end(), text) == texts.end())
        texts.push_back(std::move(text));
    }
  } catch (const std::logic_error&) {
    // ZXing's bounds checks throw on some damaged codes, which are then just unread.
    return {};
  }
  return texts;
}

// One way to prepare a picture. Each rescues codes that the ones before it miss.
struct DecodeAttempt {
  double px_per_mm = 0;
  double sharpen_mm = 0;  // Against blur that has narrowed the range of thin bars.
  double thin_mm = 0;     // Against toner that has spread; below 0, against bars that came out thin.
};

constexpr std::array<DecodeAttempt, 6> kDecodeAttempts = {
    {{16, 0, 0}, {24, 0.25, 0}, {11, 0, 0}, {24, 0, 0.08}, {24, 0, -0.08}, {19, 0.4, 0}}};

cv::Mat prepared_for(const DecodeAttempt& attempt, cv::Mat picture) {
  if (attempt.sharpen_mm > 0) {
    cv::Mat soft;
    cv::GaussianBlur(picture, soft, {}, attempt.sharpen_mm * attempt.px_per_mm);
    cv::addWeighted(picture, 2.5, soft, -1.5, 0, picture);
  }
  if (attempt.thin_mm != 0) {
    const int size = 1 + cvRound(std::abs(attempt.thin_mm) * attempt.px_per_mm);
    cv::GaussianBlur(picture, picture, {}, size / 2.0);
    cv::morphologyEx(picture, picture, attempt.thin_mm > 0 ? cv::MORPH_DILATE : cv::MORPH_ERODE,
                     cv::Mat::ones(size, size, CV_8U));
  }
  return picture;
}

}  // namespace

std::vector<std::string> read_barcodes(const cv::Mat& grey, double px_per_mm) {
  // Some linear codes have no check digit, so several lines across one must agree.
  constexpr int kAgreeingLines = 4;
  ZXing::DecodeHints hints;
  hints.setFormats(BarcodeFormat::QRCode | BarcodeFormat::DataMatrix | BarcodeFormat::Aztec |
                   BarcodeFormat::PDF417 | BarcodeFormat::Code128 | BarcodeFormat::Code39 |
                   BarcodeFormat::Code93 | BarcodeFormat::Codabar | BarcodeFormat::ITF |
                   BarcodeFormat::EAN13 | BarcodeFormat::EAN8);
  hints.setTryHarder(true).setTryRotate(true).setTryDownscale(false).setMinLineCount(kAgreeingLines);
  cv::Mat smooth;
  cv::GaussianBlur(grey, smooth, {}, 1);  // The steps of a black and white scan run along its axes.
  const double tilt = grain_of(smooth).tilt;
  for (const DecodeAttempt& attempt : kDecodeAttempts) {
    const cv::Mat picture = prepared_for(attempt, straightened(grey, tilt, attempt.px_per_mm / px_per_mm));
    if (std::vector<std::string> texts = codes_in(picture, hints); !texts.empty()) return texts;
  }
  return {};
}

std::vector<std::string> read_large_qr_codes(const cv::Mat& grey) {
  constexpr int kLongSide = 1000;  // Leaves about four pixels to each module of a cover's code.
  const double scale = std::min(1.0, static_cast<double>(kLongSide) / std::max(grey.rows, grey.cols));
  if (std::min(grey.rows, grey.cols) * scale < kLongSide / 10.0) return {};
  cv::Mat small;
  cv::resize(grey, small, {}, scale, scale, cv::INTER_AREA);
  return codes_in(
      small, ZXing::DecodeHints().setFormats(BarcodeFormat::QRCode).setTryHarder(true).setTryRotate(false));
}

}  // namespace formtally
