#include <fmt/format.h>
#include <getopt.h>

#include <charconv>
#include <opencv2/core/utility.hpp>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "specimen/cases.h"

namespace {

using formtally::UsageError;
using formtally::specimen::CasePlan;

constexpr const char* kUsage = R"(Usage: specimen [OPTION...] FOLDER
Writes simulated scans with known answers: blanks/, scans/ and truth.json. See docs/simulator.md.

  --seed N        chooses whatever is not given below (1)
  --forms N       forms of each printing (12)
  --variant NAME  a variant, off-variant or foreign sheet; repeat it to mix printings
  --scanner KIND  clean, office, fine, grey, colour, low-dpi, photocopy, askew, phone
  --mark KIND     circle, tick, cross, underline, unfilled, ...
  --pen NAME      ballpoint, blue, red, felt, pencil
  --filing HOW    a file for each form, page or stack
  --mishaps P     share of items with a correction, two marks and the like (0.06)
  --damage P      share of pages with a sticker, a fold or a cut (0.04)
  --agreement P   share of items that everyone answers alike (0)
  --messy         blank backs, foreign sheets, pages lost, doubled or reversed
  --strokes FILE  draw marks from recorded strokes
  --as-sampled    print each variant as the samples are
  --samples       write the project's samples instead
)";

template <typename Number>
Number number_from(std::string_view name, std::string_view text, Number most) {
  Number value{};
  const auto parsed = std::from_chars(text.begin(), text.end(), value);
  if (parsed.ec != std::errc{} || parsed.ptr != text.end() || !(value >= 0 && value <= most)) {
    throw UsageError(fmt::format("--{} takes a number from 0 to {}, not '{}'.", name, most, text));
  }
  return value;
}

void set_option(CasePlan& plan, std::string_view name, const char* value) {
  if (name == "seed") plan.seed = number_from(name, value, 1'000'000'000);
  if (name == "forms") plan.forms = number_from(name, value, 100'000);
  if (name == "variant") plan.variants.emplace_back(value);
  if (name == "scanner") plan.scanner = value;
  if (name == "mark") plan.mark = value;
  if (name == "pen") plan.pen = value;
  if (name == "filing") plan.filing = value;
  if (name == "mishaps") plan.mishap_rate = number_from(name, value, 1.0);
  if (name == "damage") plan.damage_rate = number_from(name, value, 1.0);
  if (name == "agreement") plan.agreement = number_from(name, value, 1.0);
  if (name == "strokes") plan.recordings = formtally::specimen::load_recordings(value);
  if (name == "messy") plan.messy = true;
  if (name == "as-sampled") plan.as_sampled = true;
}

int run(int argc, char** argv) {
  std::vector<option> options = {{"help"}, {"messy"}, {"as-sampled"}, {"samples"}};
  for (const char* name : {"seed", "forms", "variant", "scanner", "mark", "pen", "filing", "mishaps",
                           "damage", "agreement", "strokes"}) {
    options.push_back({name, required_argument});
  }
  options.push_back({});
  CasePlan plan;
  bool samples = false;
  int index = 0;
  for (int found = 0; (found = getopt_long(argc, argv, "", options.data(), &index)) != -1;) {
    if (found != 0) throw UsageError("Run specimen --help for the options.");
    const std::string_view name = options[index].name;
    if (name == "help") {
      fmt::print("{}", kUsage);
      return 0;
    }
    samples = samples || name == "samples";
    set_option(plan, name, optarg);
  }
  if (optind + 1 != argc)
    throw UsageError("Name one folder to write to. Run specimen --help for the options.");
  cv::setNumThreads(0);
  const int pages =
      samples ? formtally::specimen::write_samples(argv[optind]) : write_case(plan, argv[optind]);
  fmt::print("{} pages in {}\n", pages, argv[optind]);
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "specimen: %s\n", error.what());
    return dynamic_cast<const UsageError*>(&error) != nullptr ? 2 : 3;
  }
}
