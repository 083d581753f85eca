#include "stickers/labels.h"

#include <tesseract/resultiterator.h>

#include <algorithm>
#include <array>
#include <memory>
#include <opencv2/imgproc.hpp>

#include "base/text.h"
#include "identity/label_text.h"
#include "learn/ocr_engine.h"
#include "stickers/label_picture.h"

namespace formtally {
namespace {

// How a row is shown to Tesseract. A misreading seldom comes out the same under another framing.
struct RowFraming {
  double margin = 0;  // Above and below, as a share of the row's height.
  double stretch = 1;
};

constexpr std::array<RowFraming, 3> kRowFramings = {{{0.45, 1}, {0.3, 1.15}, {0.2, 0.95}}};
// Figures such as 6891 are another id upside down. The better reading must be this much surer.
constexpr double kClearlySurer = 0.1;

LabelLine read_label_row(const cv::Mat& row, const RowFraming& framing) {
  const int margin = cvRound(framing.margin * row.rows);
  const int side = row.rows / 10;  // It sees brackets and stops in any wider margin.
  cv::Mat framed;
  cv::copyMakeBorder(row, framed, margin, margin, side, side, cv::BORDER_CONSTANT, 255);
  cv::resize(framed, framed, {}, framing.stretch, 1, cv::INTER_CUBIC);
  tesseract::TessBaseAPI& engine = ocr_engine();
  // Its own search for lines takes a row of capitals for small letters, crops it and misreads digits.
  engine.SetPageSegMode(tesseract::PSM_RAW_LINE);
  engine.SetImage(framed.data, framed.cols, framed.rows, 1, static_cast<int>(framed.step));
  engine.SetSourceResolution(static_cast<int>(kLabelDpi));
  LabelLine words;
  if (engine.Recognize(nullptr) != 0) return words;
  const std::unique_ptr<tesseract::ResultIterator> at(engine.GetIterator());
  for (bool more = at != nullptr; more; more = at->Next(tesseract::RIL_WORD)) {
    const std::unique_ptr<char[]> text(at->GetUTF8Text(tesseract::RIL_WORD));
    if (text) words.push_back({text.get(), at->Confidence(tesseract::RIL_WORD) / 100.0});
  }
  return words;
}

bool same_ids(const std::vector<Sighting>& a, const std::vector<Sighting>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Sighting& x, const Sighting& y) {
    return x.subject == y.subject && x.visit == y.visit && x.date == y.date;
  });
}

struct LabelReading {
  std::vector<Sighting> ids;
  bool certain = false;   // Two framings give these ids, and none gives others.
  double confidence = 0;  // The mean over all words.
};

LabelReading read_one_way_up(const std::vector<cv::Mat>& rows, const IdRules& ids) {
  LabelReading reading;
  int agreeing = 0;
  bool dissent = false;
  int words = 0;
  for (const RowFraming& framing : kRowFramings) {
    if (&framing == &kRowFramings.back() && agreeing == 0) break;
    std::vector<LabelLine> lines;
    for (const cv::Mat& row : rows) {
      for (const LabelWord& word : lines.emplace_back(read_label_row(row, framing))) {
        reading.confidence += (word.confidence - reading.confidence) / ++words;
      }
    }
    std::vector<Sighting> found = ids_on_label(lines, ids);
    if (found.empty()) continue;
    dissent = dissent || (agreeing > 0 && !same_ids(found, reading.ids));
    reading.ids = std::move(found);
    ++agreeing;
  }
  reading.certain = agreeing >= 2 && !dissent;
  return reading;
}

}  // namespace

std::vector<Sighting> read_label(const cv::Mat& grey, const IdRules& ids) {
  std::vector<cv::Mat> rows = label_rows(grey);
  LabelReading best = read_one_way_up(rows, ids);
  std::reverse(rows.begin(), rows.end());
  for (cv::Mat& row : rows) cv::rotate(row, row, cv::ROTATE_180);
  LabelReading other = read_one_way_up(rows, ids);

  if (best.ids.empty() || (!other.ids.empty() && other.confidence > best.confidence)) std::swap(best, other);
  if (best.ids.empty()) return {};
  const double lead = best.confidence - other.confidence;
  const bool rivalled = !other.ids.empty() && !same_ids(best.ids, other.ids);
  // Any number may be something else upside down, but an id with a letter in its place shows which way is up.
  const bool is_way_up =
      rivalled ? lead > kClearlySurer : lead > -kClearlySurer || !all_digits(best.ids[0].subject);
  if (best.certain && is_way_up) return best.ids;
  return {Sighting{IdSource::label}};
}

}  // namespace formtally
