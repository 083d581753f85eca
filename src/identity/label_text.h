#pragma once

#include <string>
#include <vector>

#include "form/sighting.h"
#include "identity/id_rules.h"

namespace formtally {

struct LabelWord {
  std::string text;
  double confidence = 1;  // 0 to 1.
};

using LabelLine = std::vector<LabelWord>;

// The words of a label that fit the study's id pattern, with the visit and date that stand after the words
// "Visit" and "Date". Look-alikes such as O and 0 are exchanged where just one choice then fits.
std::vector<Sighting> ids_on_label(const std::vector<LabelLine>& lines, const IdRules& ids);

}  // namespace formtally
