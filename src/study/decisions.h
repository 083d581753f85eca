#pragma once

#include <cstdint>
#include <string_view>

#include "form/decision.h"
#include "study/study.h"

namespace formtally {

// Each of these is durable, and the forms' totals, flags and alerts follow, before it returns its audit
// entry. They throw Conflict when the form is gone or someone else came first.

// A reason is needed, unless the decision settles an open flag, acknowledges an alert or is a spot check.
AuditEntry decide(Study& study, std::string_view form_id, const Decision& decision, const Signature& by);

// Takes back an entry's decisions, by one more entry. Undoing an arrangement leaves stale stacks to regroup,
// and undoing a layout's edit leaves pages to read again.
AuditEntry undo(Study& study, std::int64_t entry_number, const Signature& by);

}  // namespace formtally
