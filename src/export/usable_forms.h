#pragma once

#include <functional>
#include <string>
#include <vector>

#include "export/dataset.h"

// For the formats that file each form under a subject.

namespace formtally {

// The form's subject, or its own id if the request allows that; else empty.
std::string subject_key(const Dataset& data, const FormRecord& form);

// An open flag which says that the form may be someone else's, or may be there twice; else null.
const Flag* identity_doubt(const FormRecord& form);

// Why a format cannot take the form; empty if it can.
using Objection = std::function<std::string(const FormRecord&)>;

// The forms whose subject is known beyond doubt and that pass `objection`. Any other is named: in a
// UsageError, or in a warning if the request allows leaving it out.
FormList usable_forms(Dataset& data, const FormList& forms, const Objection& objection = {});

// The forms of the instruments that a format has codes for. A warning counts the rest.
FormList coded_forms(Dataset& data, const std::function<bool(const Instrument&)>& has_codes);

// All of the study's forms, excluded ones too, in the order in which they arrived. Numbers that are given
// in this order stay the same when more forms come.
FormList in_order_of_arrival(const Dataset& data);

}  // namespace formtally
