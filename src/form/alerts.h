#pragma once

#include <optional>
#include <string>

#include "form/answer.h"
#include "form/instrument.h"
#include "form/settings.h"

namespace formtally {

struct SafetyConcern {
  bool urgent = false;
  std::optional<std::string> value;  // Nothing when the item is flagged or unanswered.
  std::string reason;
};

// What the death-or-suicide item calls for, whether or not the form has a total. A form that was not
// performed has no such item to ask about, unless something is marked on it.
std::optional<SafetyConcern> safety_concern(const Instrument& instrument, const Answers& answers,
                                            const AlertSettings& settings, bool not_performed = false);

}  // namespace formtally
