#include "study/decisions.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "study/alerts.h"
#include "study/audit.h"
#include "study/codec.h"
#include "study/decision_checks.h"
#include "study/forms.h"
#include "study/layout_rows.h"
#include "study/ledger.h"
#include "study/placement.h"
#include "study/refresh.h"

namespace formtally {
namespace {

AuditEntry acknowledge_form(Study& study, const FormRecord& form, const Signature& by) {
  if (form.alerts.empty()) throw Conflict("This form has no alert. Look at it again.");
  const auto open = std::ranges::find_if(form.alerts, &Alert::open);
  return acknowledge_alert(study, (open == form.alerts.end() ? form.alerts.front() : *open).id, by);
}

// The tally compares what was keyed with what the machine had read then.
void prepare_spot_check(Database& db, PageDecision& check, const FormRecord& form) {
  const Answer& answer = form.items.at(check.key);
  if (const std::int64_t earlier = db.number("SELECT entry FROM decisions WHERE page = ? AND target = "
                                             "'spot_check' AND key = ? AND undone_by = 0",
                                             {check.page_id, check.key})) {
    refuse_as_conflict(db, earlier);
  }
  if (answer.state != ItemState::read)
    throw Conflict("That answer is no longer an unflagged reading. Draw another.");
  check.scope = encode_values(answer.values);
}

AuditEntry decide_on(Study& study, const FormRecord& form, const Decision& asked, const Signature& by) {
  Database& db = study.db();
  const Decision decision =
      checked_decision(asked, form, study.catalog(), study.settings().identity.date_order);
  for (const FormPage& page : form.pages) {
    require_unchanged(db, page.ref.id, decision, by);
    require_unchanged(db, page.ref.id, {Target::placement}, by);
  }
  if (decision.target == Target::flag && std::ranges::count(form.flags, decision.key, &Flag::kind) == 0) {
    throw Conflict(fmt::format("This form has no open flag {}. Look at it again.", decision.key));
  }
  if (!settles_open_flag(decision, form)) require_reason(by, "changing what is not flagged");
  std::vector<PageDecision> tied = tie_to_pages(decision, form);
  if (decision.target == Target::spot_check) prepare_spot_check(db, tied.front(), form);
  AuditEntry entry = append_entry(db,
                                  {.action = std::string(target_name(decision.target)),
                                   .form_id = form.id,
                                   .key = decision.key,
                                   .old_value = state_in_words(decision, form),
                                   .new_value = decision_in_words(decision)},
                                  by, tied);
  refresh_form(study, form.id);
  return entry;
}

// An entry's decisions, if nothing has been decided about the same things since.
std::vector<PageDecision> decisions_to_undo(Database& db, const AuditEntry& entry) {
  if (entry.undone_by != 0) refuse_as_conflict(db, entry.undone_by);
  std::vector<PageDecision> decisions;
  for (Rows rows =
           db.query(fmt::format("{} WHERE entry = ? ORDER BY serial", kSelectDecisions), {entry.number});
       rows.next();) {
    decisions.push_back(page_decision(rows));
  }
  if (decisions.empty()) {
    throw UsageError(
        fmt::format("Entry {} ({}) cannot be undone. Make the change anew.", entry.number, entry.action));
  }
  if (const std::int64_t later = db.number(
          "SELECT max(later.entry) FROM decisions own JOIN decisions later USING (page, target, key) "
          "WHERE own.entry = ?1 AND later.entry > ?1 AND later.undone_by = 0",
          {entry.number})) {
    refuse_as_conflict(db, later);
  }
  return decisions;
}

// The forms that hold these decisions' pages now, or the pages that have replaced them.
std::set<std::string> forms_bearing(Database& db, const std::vector<PageDecision>& decisions) {
  std::set<std::string> forms;
  for (const PageDecision& decision : decisions) {
    const auto form = db.text(
        "WITH RECURSIVE line AS (SELECT form, replaced_by FROM pages WHERE id = ? UNION SELECT pages.form, "
        "pages.replaced_by FROM line JOIN pages ON id = line.replaced_by) SELECT form FROM line WHERE form "
        "NOT NULL",
        {decision.page_id});
    if (form) forms.insert(*form);
  }
  return forms;
}

}  // namespace

AuditEntry decide(Study& study, std::string_view form_id, const Decision& decision, const Signature& by) {
  Transaction transaction(study.db(), Durability::at_once);
  const std::optional<FormRecord> form = find_form(study, form_id);
  if (!form) throw Conflict(fmt::format("Form {} has been regrouped. Look at its pages again.", form_id));
  AuditEntry entry = decision.target == Target::alert ? acknowledge_form(study, *form, by)
                                                      : decide_on(study, *form, decision, by);
  transaction.commit();
  return entry;
}

AuditEntry undo(Study& study, std::int64_t entry_number, const Signature& by) {
  Database& db = study.db();
  Transaction transaction(db, Durability::at_once);
  const std::optional<AuditEntry> earlier = find_audit_entry(study, entry_number);
  if (!earlier) throw UsageError(fmt::format("The audit trail has no entry {}.", entry_number));
  const std::vector<PageDecision> decisions = decisions_to_undo(db, *earlier);
  const PageDecision& first = decisions.front();
  db.run("UPDATE decisions SET undone_by = ? WHERE entry = ?", {audit_length(study) + 1, entry_number});
  AuditEntry entry{.action = "undo",
                   .form_id = earlier->form_id,
                   .key = earlier->key,
                   .old_value = earlier->new_value,
                   .new_value = earlier->old_value,
                   .undoes = entry_number};
  if (first.target == Target::placement) {
    follow_placements(study, decisions);
  } else if (first.target == Target::layout) {
    note_layout_change(db, first.key);
  } else if (first.target != Target::alert) {
    for (const std::string& id : forms_bearing(db, decisions)) {
      refresh_form(study, id);
      // What comes back is not the old value if the page has been read again since.
      if (const auto form = find_form(study, id)) entry.new_value = state_in_words(first, *form);
    }
  }
  entry = append_entry(db, entry, by);
  transaction.commit();
  return entry;
}

}  // namespace formtally
