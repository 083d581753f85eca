#include "learn/ocr.h"

#include <tesseract/resultiterator.h>

#include <memory>
#include <opencv2/imgproc.hpp>

#include "learn/ocr_engine.h"
#include "learn/page_units.h"

namespace formtally {
namespace {

constexpr int kOcrMargin = 8;

// Places are those within `strip`.
LineReading recognise_strip(const cv::Mat& strip, tesseract::PageSegMode mode) {
  cv::Mat framed;
  cv::copyMakeBorder(strip, framed, kOcrMargin / 2, kOcrMargin / 2, kOcrMargin, kOcrMargin,
                     cv::BORDER_CONSTANT | cv::BORDER_ISOLATED, 255);
  tesseract::TessBaseAPI& engine = ocr_engine();
  engine.SetPageSegMode(mode);
  engine.SetImage(framed.data, framed.cols, framed.rows, 1, int(framed.step));
  engine.SetSourceResolution(int(kLayoutDpi));
  LineReading reading;
  if (engine.Recognize(nullptr) != 0) return reading;
  const std::unique_ptr<tesseract::ResultIterator> word(engine.GetIterator());
  double letters = 0;
  for (bool more = word != nullptr; more; more = word->Next(tesseract::RIL_WORD)) {
    const std::unique_ptr<char[]> text(word->GetUTF8Text(tesseract::RIL_WORD));
    int left = 0, top = 0, right = 0, bottom = 0;
    if (!text || !word->BoundingBox(tesseract::RIL_WORD, &left, &top, &right, &bottom)) continue;
    reading.words.push_back({text.get(), layout_box({left - kOcrMargin, 0, right - left, strip.rows})});
    const auto length = double(reading.words.back().text.size());
    reading.confidence += length * word->Confidence(tesseract::RIL_WORD) / 100;
    letters += length;
  }
  reading.confidence /= std::max(letters, 1.0);
  return reading;
}

}  // namespace

LineReading read_text_line(const cv::Mat& text, const Box& line) {
  // A full stop or a colon is too small to be one of the line's glyphs.
  const Box with_stop{line.x - 0.2, line.y - 0.15, line.width + 0.7 * line.height, line.height + 0.3};
  const cv::Rect area = layout_rect(with_stop, text);
  if (area.empty()) return {};
  LineReading reading = recognise_strip(text(area), tesseract::PSM_SINGLE_LINE);
  // A raw line is never given up on, but is read with more stray marks at its ends.
  if (reading.words.empty()) reading = recognise_strip(text(area), tesseract::PSM_RAW_LINE);
  for (Word& word : reading.words)
    word.at = {word.at.x + layout_box(area).x, line.y, word.at.width, line.height};
  return reading;
}

std::string read_lone_glyphs(const cv::Mat& text, const std::vector<Box>& glyphs) {
  constexpr int kHeight = 32;
  constexpr int kSpacing = 3;
  std::vector<cv::Mat> row;
  for (const Box& glyph : glyphs) {
    const cv::Rect area = layout_rect(glyph.grown(0.09), text);
    cv::Mat scaled;
    cv::resize(text(area), scaled, {std::max(1, area.width * kHeight / area.height), kHeight}, 0, 0,
               cv::INTER_CUBIC);
    cv::copyMakeBorder(scaled, row.emplace_back(), kSpacing, kSpacing, kSpacing, kSpacing,
                       cv::BORDER_CONSTANT, 255);
  }
  if (row.empty()) return {};
  cv::Mat strip;
  cv::hconcat(row, strip);
  std::string read;
  for (const Word& word : recognise_strip(strip, tesseract::PSM_SINGLE_LINE).words) read += word.text;
  return read;
}

}  // namespace formtally
