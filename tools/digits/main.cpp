// Trains the network that reads handwritten scores. See docs/fields.md.
#include <fmt/core.h>

#include <cmath>
#include <cstdio>

#include "base/error.h"
#include "base/files.h"
#include "digits/trainer.h"
#include "intake/pictures.h"

namespace formtally::digits {
namespace {

constexpr const char* kSheetPath = "/usr/share/doc/opencv-doc/examples/data/digits.png";
constexpr int kHeldOutFrom = 94;  // Of the sheet's 100 columns.
constexpr int kBatch = 32;
constexpr int kUsualScenes = 400'000;

// Up quickly, then down to nothing.
double rate_at(double progress) {
  constexpr double kHighest = 0.003;
  constexpr double kWarmUp = 0.04;
  return kHighest * std::min(progress / kWarmUp, (1 - progress) / (1 - kWarmUp));
}

DigitNet train(const GlyphSet& glyphs, int scenes, cv::RNG& random) {
  Trainer trainer(random);
  const int steps = std::max(1, scenes / kBatch);
  const int steps_a_report = std::max(1, steps / 10);
  double loss = 0;
  for (int step = 1; step <= steps; ++step) {
    for (int i = 0; i < kBatch; ++i) loss += trainer.study(random_scene(glyphs, random));
    trainer.step(rate_at((step - 0.5) / steps));
    if (step % steps_a_report != 0) continue;
    fmt::print(stderr, "{} scenes: loss {:.3f}\n", step * kBatch, loss / (steps_a_report * kBatch));
    loss = 0;
  }
  return trainer.net();
}

void report(const DigitNet& net, const GlyphSet& glyphs, int scenes, cv::RNG& random) {
  std::vector<std::pair<double, bool>> outcomes;
  for (int i = 0; i < scenes; ++i) {
    const Scene scene = random_scene(glyphs, random);
    std::string text;
    for (const int symbol : scene.symbols) text += "0123456789?"[symbol];
    const StripReading reading = likeliest_reading(frame_odds(net.run(scene.strip)));
    outcomes.emplace_back(reading.confidence, reading.text == text);
  }
  fmt::print("{} scenes of digits that were held out of training\nconfidence   right   wrong\n", scenes);
  for (const double least : {0.0, 0.8, 0.9, 0.95, 0.98}) {
    std::array<double, 2> percent{};
    for (const auto& [confidence, right] : outcomes)
      percent[right ? 0 : 1] += confidence >= least ? 100.0 / scenes : 0;
    fmt::print("   >= {:.2f}  {:5.1f}%  {:5.1f}%\n", least, percent[0], percent[1]);
  }
}

void run(const std::vector<std::string>& arguments) {
  if (arguments.empty() || arguments.size() > 2 || arguments[0].starts_with('-')) {
    throw UsageError("usage: train-digits WEIGHTS [SCENES]\nIt needs the Debian package opencv-doc.");
  }
  const int scenes = arguments.size() > 1 ? std::stoi(arguments[1]) : kUsualScenes;
  cv::setNumThreads(0);
  cv::RNG random(1);
  const cv::Mat sheet = decode_picture(read_file(kSheetPath));
  const std::string weights = train(glyphs_of(sheet, {0, kHeldOutFrom}, random), scenes, random).to_bytes();
  write_file(arguments[0], weights, 0644);
  report(DigitNet::from_bytes(weights), glyphs_of(sheet, {kHeldOutFrom, 100}, random),
         std::clamp(scenes / 10, 1, 5000), random);
}

}  // namespace
}  // namespace formtally::digits

int main(int count, char** words) try {
  formtally::digits::run({words + 1, words + count});
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
