#include "stickers/labels.h"

#include <omp.h>
#include <tesseract/baseapi.h>
#include <tesseract/resultiterator.h>

#include <algorithm>
#include <array>
#include <memory>
#include <numbers>
#include <opencv2/imgproc.hpp>

#include "base/error.h"
#include "identity/label_text.h"
#include "stickers/ink_patches.h"

namespace formtally {
namespace {

constexpr int kMostLabelTilt = 20;  // Degrees.
// The sizes at which a label is read. A misreading seldom comes out the same at two of them.
constexpr std::array<double, 3> kLabelScales = {1.0, 1.4, 0.75};
constexpr int kAgreeingReadings = 2;

tesseract::TessBaseAPI& label_engine() {
  thread_local std::unique_ptr<tesseract::TessBaseAPI> engine;
  if (engine) return *engine;
  omp_set_max_active_levels(0);  // Tesseract would spin four threads, and pages already run in parallel.
  auto fresh = std::make_unique<tesseract::TessBaseAPI>();
  fresh->SetVariable("debug_file", "/dev/null");
  if (fresh->Init(nullptr, "eng", tesseract::OEM_LSTM_ONLY) != 0) {
    throw Unfinished("Labels cannot be read without Tesseract's English data. Install tesseract-ocr-eng.");
  }
  fresh->SetVariable("tessedit_do_invert", "0");
  fresh->SetPageSegMode(tesseract::PSM_SINGLE_BLOCK);
  engine = std::move(fresh);
  return *engine;
}

std::vector<LabelLine> label_lines(const cv::Mat& grey) {
  tesseract::TessBaseAPI& engine = label_engine();
  engine.SetImage(grey.data, grey.cols, grey.rows, 1, static_cast<int>(grey.step));
  engine.SetSourceResolution(static_cast<int>(kLabelDpi));
  std::vector<LabelLine> lines;
  if (engine.Recognize(nullptr) != 0) return lines;
  const std::unique_ptr<tesseract::ResultIterator> at(engine.GetIterator());
  for (bool more = at != nullptr; more; more = at->Next(tesseract::RIL_SYMBOL)) {
    const std::unique_ptr<char[]> symbol(at->GetUTF8Text(tesseract::RIL_SYMBOL));
    if (!symbol) continue;
    if (lines.empty() || at->IsAtBeginningOf(tesseract::RIL_TEXTLINE)) lines.emplace_back();
    if (lines.back().empty() || at->IsAtBeginningOf(tesseract::RIL_WORD)) lines.back().push_back({"", 1});
    // A word's own confidence is low for anything that is not in the dictionary, as no id is.
    LabelWord& word = lines.back().back();
    word.text += symbol.get();
    word.confidence = std::min(word.confidence, at->Confidence(tesseract::RIL_SYMBOL) / 100.0);
  }
  return lines;
}

// The tilt at which the ink falls into the sharpest rows.
double tilt_of_rows(const cv::Mat& grey) {
  std::vector<cv::Point> ink;
  cv::findNonZero(grey < 255 - kPrintedDarkness, ink);
  std::pair<double, int> best = {0, 0};
  for (int degrees = -kMostLabelTilt; degrees <= kMostLabelTilt; ++degrees) {
    const double slope = std::tan(degrees * std::numbers::pi / 180);
    std::vector<double> rows(grey.rows + 2 * grey.cols);
    for (const cv::Point p : ink) ++rows[cvRound(p.y - slope * p.x) + grey.cols];
    best = std::max(best, {cv::norm(rows), degrees});
  }
  return best.second;
}

bool same_ids(const std::vector<Sighting>& a, const std::vector<Sighting>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Sighting& x, const Sighting& y) {
    return x.subject == y.subject && x.visit == y.visit && x.date == y.date;
  });
}

std::vector<Sighting> read_one_way_up(const cv::Mat& grey, double tilt, const IdRules& ids) {
  std::vector<std::vector<Sighting>> readings;
  for (const double scale : kLabelScales) {
    std::vector<Sighting> found = ids_on_label(label_lines(straightened(grey, tilt, scale)), ids);
    if (found.empty() && readings.empty() && scale != kLabelScales[0]) return {};
    if (found.empty()) continue;
    readings.push_back(found);
    const auto alike = [&](const std::vector<Sighting>& other) { return same_ids(found, other); };
    if (std::count_if(readings.begin(), readings.end(), alike) == kAgreeingReadings) return found;
  }
  return {Sighting{IdSource::label}};
}

}  // namespace

std::vector<Sighting> read_label(const cv::Mat& grey, const IdRules& ids) {
  const double tilt = tilt_of_rows(grey);
  const std::vector<Sighting> upright = read_one_way_up(grey, tilt, ids);
  return upright.empty() ? read_one_way_up(grey, tilt + 180, ids) : upright;
}

}  // namespace formtally
