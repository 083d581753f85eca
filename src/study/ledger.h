#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "form/overlay.h"
#include "study/database.h"

// The audit trail and the decisions that its entries made, for this folder's own code.

namespace formtally {

// Follow with conditions on a (audit); audit_entry reads the row.
constexpr std::string_view kSelectAudit =
    "SELECT number, at, who, action, form, key, old_value, new_value, reason, undoes, effects, "
    "previous_hash, "
    "hash, (SELECT number FROM audit later WHERE later.undoes = a.number) FROM audit a ";
AuditEntry audit_entry(const Rows& row);

// Follow with conditions; page_decision reads the row.
constexpr std::string_view kSelectDecisions =
    "SELECT target, key, value, cannot_tell, page, instrument, scope, serial FROM decisions ";
PageDecision page_decision(const Rows& row);

std::string entry_hash(const AuditEntry& entry);
std::string effects_hash(const std::vector<PageDecision>& decisions);

// Signs, numbers and chains the entry, and stores it with its decisions. It needs a Transaction.
AuditEntry append_entry(Database& db, AuditEntry entry, const Signature& by,
                        const std::vector<PageDecision>& decisions = {});

// Those in force on these pages and on the pages that they have replaced, oldest first.
std::vector<PageDecision> decisions_on(Database& db, const std::vector<FormPage>& pages);

// Throws Conflict if this was decided on the page, or such a decision undone, after the person looked.
void require_unchanged(Database& db, std::string_view page_id, const Decision& about, const Signature& by);

[[noreturn]] void refuse_as_conflict(Database& db, std::int64_t entry_number);

void require_reason(const Signature& by, std::string_view doing);

}  // namespace formtally
