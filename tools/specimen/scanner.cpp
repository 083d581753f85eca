#include "specimen/scanner.h"

#include <fmt/format.h>

#include "base/error.h"

namespace formtally::specimen {
namespace {

Scanner black_and_white(double dpi, Random& random) {
  return {.dpi = dpi,
          .tones = Tones::bilevel,
          .slip = random.between(0, 0.5),
          .noise = 7,
          .threshold = 150 + random.below(30)};
}

Scanner continuous_tone(double dpi, Tones tones, Random& random) {
  return {.dpi = dpi,
          .tones = tones,
          .slip = random.between(0, 0.5),
          .shadow = random.between(0, 0.06),
          .blur = random.between(0.05, 0.1),
          .noise = random.between(1, 4),
          .paper_white = 228 + random.below(26),
          .lid = random.one_of({250, 235, 45})};
}

Scanner photocopier(Random& random) {
  Scanner scanner = black_and_white(random.one_of({200, 300}), random);
  scanner.scale = random.between(0.9, 0.97);
  scanner.slip = random.between(0.5, 1.5);
  scanner.blur = random.between(0.07, 0.11);
  scanner.toner = random.between(0.3, 1);
  scanner.noise = 14;
  scanner.threshold = 140;
  scanner.bed_width = 215.9;  // Letter, whatever the sheet.
  scanner.bed_height = 279.4;
  return scanner;
}

Scanner phone(Random& random) {
  Scanner scanner =
      continuous_tone(random.between(150, 200), random.one_of({Tones::grey, Tones::colour}), random);
  scanner.slip = 0;
  scanner.bed_width = 250;
  scanner.bed_height = 333;
  scanner.paper_white = 195 + random.below(45);
  scanner.lid = 50 + random.below(110);
  return scanner;
}

Scanner machine_of_kind(const std::string& kind, Random& random) {
  if (kind == "clean") return {};
  if (kind == "office") return black_and_white(random.one_of({200, 300, 300}), random);
  if (kind == "fine") return black_and_white(random.one_of({400, 400, 600}), random);
  if (kind == "grey") return continuous_tone(200, Tones::grey, random);
  if (kind == "colour") return continuous_tone(random.one_of({150, 200}), Tones::colour, random);
  if (kind == "low-dpi")
    return random.chance(0.7) ? continuous_tone(150, Tones::grey, random) : black_and_white(150, random);
  if (kind == "photocopy") return photocopier(random);
  if (kind == "phone") return phone(random);
  if (kind == "askew") {
    Scanner scanner =
        random.chance(0.5) ? continuous_tone(170, Tones::grey, random) : black_and_white(200, random);
    scanner.bed_width = 250;
    scanner.bed_height = 315;
    return scanner;
  }
  throw UsageError(fmt::format("There is no scanner '{}'. Choose from clean, {}.", kind,
                               fmt::join(scanner_kinds(), ", ")));
}

}  // namespace

const std::vector<std::string>& scanner_kinds() {
  static const std::vector<std::string> kinds = {"office",  "fine",      "grey",  "colour",
                                                 "low-dpi", "photocopy", "askew", "phone"};
  return kinds;
}

Scanner scanner_named(const std::string& kind, Random& random) {
  Scanner scanner = machine_of_kind(kind, random);
  scanner.name = kind;
  return scanner;
}

Scanner fed_anew(Scanner scanner, Random& random) {
  if (scanner.name == "clean") return scanner;
  const bool askew = scanner.name == "askew";
  scanner.skew = askew ? random.within(15) : random.normal(scanner.name == "office" ? 0.7 : 1.5);
  scanner.shift = {random.within(3), random.within(3)};
  scanner.slip *= random.within(1);
  if (random.chance(askew ? 0.75 : 0.08)) scanner.quarter_turns = 1 + random.below(3);
  if (scanner.name == "phone") {
    scanner.skew = random.within(5);
    scanner.scale = random.between(0.92, 1.03);
    scanner.keystone = random.within(0.12);
    scanner.curl = random.within(3);
    scanner.shadow = random.between(0.1, 0.5);
    scanner.blur = random.between(0.06, 0.13);
  }
  return scanner;
}

}  // namespace formtally::specimen
