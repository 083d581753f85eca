#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "specimen/printing.h"
#include "specimen/shapes.h"

namespace formtally::specimen {

// A case is blanks/, scans/ and truth.json. What is left empty here is chosen by the seed.
struct CasePlan {
  uint64_t seed = 1;
  int forms = 12;                     // Of each printing.
  std::vector<std::string> variants;  // One printing each, shuffled together; a name may come twice.
  std::string scanner;
  std::string mark;
  std::string pen;
  std::string filing;         // "form", "page" or "stack".
  double mishap_rate = 0.06;  // Of items.
  double damage_rate = 0.04;  // Of pages, by a sticker, a fold or a cut.
  double agreement = 0;       // The share of answers on which all respondents agree.
  bool messy = false;         // Blank backs, foreign sheets, and pages lost, doubled or reversed.
  bool as_sampled = false;    // Each variant is printed as in samples/, so that its enrolled study serves.
  Recordings recordings;
};

// Throws UsageError for a name that is no variant.
Style sample_style(const std::string& variant);

// Each returns the number of pages scanned.
int write_case(const CasePlan& plan, const std::filesystem::path& folder);
int write_samples(const std::filesystem::path& folder);

}  // namespace formtally::specimen
