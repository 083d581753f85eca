#include "study/ledger.h"

#include <fmt/core.h>

#include <map>

#include "base/text.h"
#include "base/time.h"
#include "study/codec.h"
#include "study/study.h"

namespace formtally {

AuditEntry audit_entry(const Rows& row) {
  return {row.number(0), row.text(1),  row.text(2),  row.text(3),   row.text(4),
          row.text(5),   row.text(6),  row.text(7),  row.text(8),   row.number(9),
          row.text(10),  row.text(11), row.text(12), row.number(13)};
}

PageDecision page_decision(const Rows& row) {
  const std::optional<Target> target = parse_target(row.text(0));
  if (!target)
    throw Damaged("A decision in the study's database is damaged. Restore the study from a backup.");
  return {
      {*target, row.text(1), decode_values(row.text(2)), row.flag(3)}, row.text(4), row.text(5), row.text(6)};
}

std::string entry_hash(const AuditEntry& entry) {
  return hash_of_parts({std::to_string(entry.number), entry.at, entry.who, entry.action, entry.form_id,
                        entry.key, entry.old_value, entry.new_value, entry.reason,
                        std::to_string(entry.undoes), entry.effects, entry.previous_hash});
}

std::string effects_hash(const std::vector<PageDecision>& decisions) {
  std::vector<std::string> parts;
  for (const PageDecision& d : decisions) {
    parts.insert(parts.end(), {d.page_id, std::string(target_name(d.target)), d.key, encode_values(d.values),
                               d.cannot_tell ? "1" : "0", d.instrument_id, d.scope});
  }
  return hash_of_parts(parts);
}

AuditEntry append_entry(Database& db, AuditEntry entry, const Signature& by,
                        const std::vector<PageDecision>& decisions) {
  entry.who = trimmed(by.who);
  entry.reason = trimmed(by.reason);
  if (entry.who.empty())
    throw UsageError("The audit trail needs to know who makes this change. Give a name.");
  // Then an exported trail holds the very bytes that were hashed.
  for (std::string* text : {&entry.who, &entry.key, &entry.old_value, &entry.new_value, &entry.reason}) {
    *text = valid_utf8(*text);
  }
  // From the recorded head and not the last row, so that a new entry cannot hide that rows were cut off.
  entry.number = db.meta_number("audit_length") + 1;
  entry.previous_hash = db.meta("audit_head");
  entry.at = utc_now();
  entry.effects = effects_hash(decisions);
  entry.hash = entry_hash(entry);
  db.run("INSERT INTO audit VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
         {entry.number, entry.at, entry.who, entry.action, entry.form_id, entry.key, entry.old_value,
          entry.new_value, entry.reason, entry.undoes, entry.effects, entry.previous_hash, entry.hash});
  for (const PageDecision& d : decisions) {
    db.run(
        "INSERT INTO decisions (entry, page, target, key, value, cannot_tell, instrument, scope) "
        "VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        {entry.number, d.page_id, target_name(d.target), d.key, encode_values(d.values), d.cannot_tell,
         d.instrument_id, d.scope});
  }
  db.set_meta("audit_length", entry.number);
  db.set_meta("audit_head", entry.hash);
  return entry;
}

std::vector<PageDecision> decisions_on(Database& db, const std::vector<FormPage>& pages) {
  static const std::string kSql = fmt::format("{} WHERE page = ? AND undone_by = 0", kSelectDecisions);
  std::map<std::int64_t, PageDecision> by_age;
  for (const FormPage& page : pages) {
    std::vector<std::string> line{page.ref.id};
    for (size_t i = 0; i < line.size(); ++i) {
      for (Rows rows = db.query(kSql, {line[i]}); rows.next();) {
        PageDecision decision = page_decision(rows);
        decision.page_id = page.ref.id;
        decision.inherited = i > 0;
        by_age.emplace(rows.number(7), std::move(decision));
      }
      for (std::string& replaced : db.texts("SELECT id FROM pages WHERE replaced_by = ?", {line[i]})) {
        line.push_back(std::move(replaced));
      }
    }
  }
  std::vector<PageDecision> decisions;
  decisions.reserve(by_age.size());
  for (auto& [serial, decision] : by_age) decisions.push_back(std::move(decision));
  return decisions;
}

void require_unchanged(Database& db, std::string_view page_id, const Decision& about, const Signature& by) {
  if (!by.seen) return;
  const std::int64_t last =
      db.number("SELECT max(max(entry, undone_by)) FROM decisions WHERE page = ? AND target = ? AND key = ?",
                {page_id, target_name(about.target), about.key});
  if (last > *by.seen) refuse_as_conflict(db, last);
}

void refuse_as_conflict(Database& db, std::int64_t entry_number) {
  Rows rows = db.query(fmt::format("{} WHERE number = ?", kSelectAudit), {entry_number});
  const AuditEntry entry = rows.next() ? audit_entry(rows) : AuditEntry{};
  throw Conflict(fmt::format(
      "{} changed this first, at {} ({}{}{}: {}). Nothing was saved; look at it again.", entry.who, entry.at,
      entry.action, entry.key.empty() ? "" : " ", entry.key, entry.new_value));
}

void require_reason(const Signature& by, std::string_view doing) {
  if (trimmed(by.reason).empty()) throw UsageError(fmt::format("Give a reason for {}.", doing));
}

}  // namespace formtally
