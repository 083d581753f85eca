#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "form/decision.h"
#include "study/study.h"

namespace formtally {

std::optional<AuditEntry> find_audit_entry(Study& study, std::int64_t number);

// Oldest first.
void for_each_audit_entry(Study& study, const std::function<void(const AuditEntry&)>& visit);

// All that was decided on the form's pages, whichever form they were part of then. Oldest first.
std::vector<AuditEntry> form_history(Study& study, std::string_view form_id);

// Newest first.
std::vector<AuditEntry> latest_audit_entries(Study& study, int limit, int offset = 0);

// The number of entries, which is what Signature::seen takes.
std::int64_t audit_length(Study& study);

}  // namespace formtally
