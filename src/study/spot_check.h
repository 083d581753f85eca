#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "study/study.h"

namespace formtally {

struct SpotSample {
  std::string form_id;
  std::string item;
};

// Draws evenly from the answers that the machine read with no flag and that nobody has decided or checked.
// Each is keyed with decide() and Target::spot_check; where the two differ, the item is flagged.
std::vector<SpotSample> draw_spot_checks(Study& study, int count, std::uint64_t seed);

struct SpotTally {
  int checked = 0;
  int disagreed = 0;
  int keying_slips = 0;  // Disagreements that a second look settled in the machine's favour.
};

SpotTally spot_check_tally(Study& study);

}  // namespace formtally
