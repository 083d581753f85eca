#pragma once

#include <map>
#include <string>

#include "form/form_record.h"
#include "form/instrument.h"

namespace formtally {

// For each item that cannot be seen in full, why not.
using UnseenItems = std::map<std::string, std::string>;

// Turns what the marks say into the form's items, by the instrument's rules for empty items and pairs.
// The form must have its fields, which may say that it was not performed.
void apply_item_rules(const Instrument& instrument, Answers marked, const UnseenItems& unseen,
                      MachineForm& form);

}  // namespace formtally
