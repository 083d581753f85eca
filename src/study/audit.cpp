#include "study/audit.h"

#include <fmt/core.h>

#include "study/ledger.h"

namespace formtally {
namespace {

std::vector<AuditEntry> audit_entries(Study& study, std::string_view rest, Params params) {
  std::vector<AuditEntry> entries;
  for (Rows rows = study.db().query(fmt::format("{} {}", kSelectAudit, rest), params); rows.next();) {
    entries.push_back(audit_entry(rows));
  }
  return entries;
}

}  // namespace

std::optional<AuditEntry> find_audit_entry(Study& study, std::int64_t number) {
  const std::vector<AuditEntry> found = audit_entries(study, "WHERE number = ?", {number});
  return found.empty() ? std::nullopt : std::optional(found.front());
}

void for_each_audit_entry(Study& study, const std::function<void(const AuditEntry&)>& visit) {
  for (Rows rows = study.db().query(fmt::format("{} ORDER BY number", kSelectAudit)); rows.next();) {
    visit(audit_entry(rows));
  }
}

std::vector<AuditEntry> form_history(Study& study, std::string_view form_id) {
  return audit_entries(
      study,
      "WHERE number IN (WITH RECURSIVE own (id) AS (SELECT id FROM pages WHERE form = ? UNION "
      "SELECT pages.id FROM own JOIN pages ON replaced_by = own.id) "
      "SELECT entry FROM decisions WHERE page IN own UNION SELECT undone_by FROM decisions WHERE page IN "
      "own) "
      "ORDER BY number",
      {form_id});
}

std::vector<AuditEntry> latest_audit_entries(Study& study, int limit, int offset) {
  return audit_entries(study, "ORDER BY number DESC LIMIT ? OFFSET ?", {limit, offset});
}

std::int64_t audit_length(Study& study) { return study.db().meta_number("audit_length"); }

}  // namespace formtally
