#pragma once

#include <vector>

#include "form/form_record.h"
#include "identity/id_rules.h"

namespace formtally {

// Sets the subject, visit and date of a form that has its fields, and flags what is missing or at odds.
// Whatever two sources disagree on is left empty.
void identify_form(const std::vector<const StoredPage*>& pages, const IdRules& ids, MachineForm& form);

// The field of that name, or null.
const FieldReading* field_named(const MachineForm& form, std::string_view name);

}  // namespace formtally
