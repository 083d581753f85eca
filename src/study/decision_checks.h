#pragma once

#include <string>

#include "form/catalog.h"
#include "form/decision.h"
#include "form/form_record.h"

namespace formtally {

// The decision with its values as they are kept: trimmed, in the printed order, dates as ISO 8601.
// Throws UsageError for one that this form cannot take.
Decision checked_decision(Decision decision, const FormRecord& form, const Catalog& catalog,
                          const std::string& date_order);

// Whether the decision answers something that the study asked, which is reason enough for it.
bool settles_open_flag(const Decision& decision, const FormRecord& form);

// For the audit trail: how the thing that a decision is about stands on the form, and what it is made.
std::string state_in_words(const Decision& about, const FormRecord& form);
std::string decision_in_words(const Decision& decision);

}  // namespace formtally
