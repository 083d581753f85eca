#include "fields/text_field.h"

#include <algorithm>
#include <cctype>
#include <opencv2/imgproc.hpp>

#include "base/date.h"
#include "base/quantile.h"
#include "fields/type_setting.h"
#include "learn/ocr.h"
#include "learn/page_units.h"

namespace formtally {
namespace {

constexpr double kSureOfText = 0.8;
constexpr double kSureOfShortText = 0.9;
constexpr double kWorthSuggesting = 0.5;

// Takes out the printed line, but for where a letter runs through it.
void erase_rule(cv::Mat& ink, double line_row, int pen) {
  const int reach = layout_px(0.6);
  const cv::Range rows(std::clamp(cvRound(line_row) - reach, 0, ink.rows),
                       std::clamp(cvRound(line_row) + reach, 0, ink.rows));
  if (rows.empty()) return;
  cv::Mat band = ink.rowRange(rows);
  cv::Mat rule;
  cv::morphologyEx(band > pen / 4.0, rule, cv::MORPH_OPEN, cv::Mat::ones(1, layout_px(5) | 1, CV_8U));
  for (int x = 0; x < band.cols; ++x) {
    const cv::Rect run = cv::boundingRect(rule.col(x).clone());
    if (run.empty()) continue;
    const auto inked = [&](int y) { return y >= 0 && y < ink.rows && ink.at<uchar>(y, x) > pen / 2; };
    if (!inked(rows.start + run.y - 1) || !inked(rows.start + run.br().y))
      band.col(x).rowRange(run.y, run.br().y) = 0;
  }
}

// The writing alone, at kLayoutDpi, with the pen's darkness at 255.
cv::Mat writing_picture(const FieldPlace& line, const Writing& writing, const Mapping& mapping,
                        const cv::Mat& grey) {
  constexpr int kMarginPixels = 8;
  const cv::Rect area = (writing.box - cv::Point(kMarginPixels, kMarginPixels)) +
                        cv::Size(2 * kMarginPixels, 2 * kMarginPixels);
  const Box region = field_box(area);
  const cv::Mat cut = mapping.warp(grey, region, kLayoutDpi);
  std::vector<int> levels(cut.datastart, cut.dataend);
  const int paper = quantile(levels, 0.7);
  cv::Mat ink = paper - cut;
  const int pen = std::max(1, paper - quantile(levels, 0.02));
  erase_rule(ink, (line.at.bottom() - region.y) * kLayoutPxPerMm, pen);

  // Stops and hyphens are too small to have counted as writing, so all that lies between letters is kept.
  cv::Mat own = cv::Mat::zeros(area.size(), CV_8U);
  for (const cv::Point p : writing.pixels) own.at<uchar>(p - area.tl()) = 255;
  cv::dilate(own, own, cv::Mat::ones(5, 2 * kMarginPixels - 1, CV_8U));
  cv::resize(own, own, ink.size(), 0, 0, cv::INTER_NEAREST);
  return (ink & own) * (255.0 / pen);
}

struct TypedText {
  std::string text;
  double confidence = 0;
};

TypedText recognise_type(const cv::Mat& ink, const TypeSetting& setting, double capital_pixels) {
  const double scale = capital_pixels / setting.capital_height;
  const int room = cvCeil(std::abs(setting.slope) * ink.cols * scale) + layout_px(1);
  const cv::Size size(cvCeil(ink.cols * scale) + 2 * room, cvCeil(ink.rows * scale) + 2 * room);
  const double lift = setting.slope * scale;
  cv::Mat level;
  cv::warpAffine(ink, level, cv::Matx23d(scale, lift, room, -lift, scale, room), size, cv::INTER_CUBIC);
  const LineReading line = read_text_line(~level, layout_box(cv::boundingRect(level > 128)).grown(0.2));
  TypedText typed{.confidence = line.confidence};
  for (const Word& word : line.words) typed.text += (typed.text.empty() ? "" : " ") + word.text;
  return typed;
}

// Letters of type seldom touch, so about as many must be read as were seen.
bool is_sure(const TypedText& typed, const TypeSetting& setting) {
  const auto read = std::count_if(typed.text.begin(), typed.text.end(),
                                  [](unsigned char c) { return std::isalnum(c) != 0; });
  if (setting.letters < kFewLetters) return read == setting.letters && typed.confidence >= kSureOfShortText;
  return setting.letters >= 0.75 * read && typed.confidence >= kSureOfText;
}

}  // namespace

FieldReading read_text(const FieldPlace& line, const Writing& writing, const Mapping& mapping,
                       const ScanPictures& scan, bool beside_type) {
  FieldReading reading{.name = line.name, .filled = writing.is_substantial};
  if (!reading.filled) return reading;
  cv::Mat ink = writing_picture(line, writing, mapping, scan.grey);
  const std::optional<TypeSetting> setting = type_setting_of(ink > 140, kLayoutPxPerMm);
  const bool is_date = line.kind == FieldKind::date;
  if (!setting) return reading;
  if (setting->letters < kFewLetters && (is_date || !(beside_type || is_square_cut(ink)))) return reading;

  // Tesseract can be confidently wrong, but seldom in the same way on two pictures.
  const TypedText check = recognise_type(ink, *setting, 22);
  if (check.confidence < kWorthSuggesting) return reading;
  if (const cv::Mat full = scan.full ? scan.full() : cv::Mat(); !full.empty())
    ink = writing_picture(line, writing, mapping, full);
  const TypedText typed = recognise_type(ink, *setting, 32);
  const auto meaning = [&](const std::string& text) { return is_date ? parse_date(text).iso : text; };
  const std::string meant = meaning(typed.text);
  if (!meant.empty() && is_sure(typed, *setting) && meant == meaning(check.text)) {
    reading.value = meant;
  } else if (!typed.text.empty() && typed.confidence >= kWorthSuggesting) {
    reading.suggestion = meant.empty() ? typed.text : meant;
  }
  return reading;
}

}  // namespace formtally
