#include "study/alerts.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "base/text.h"
#include "form/alerts.h"
#include "form/catalog.h"
#include "study/alert_rows.h"
#include "study/ledger.h"

namespace formtally {
namespace {

// An alert belongs to the page that bears the item, and has that page's id under another letter.
std::string alert_id_of(const std::string& page_id) { return "A" + page_id.substr(1); }

// Urgent above the rest; within each, by the answer, with an unclear one lowest.
int gravity_of(const std::optional<SafetyConcern>& concern) {
  if (!concern) return 0;
  return (concern->urgent ? 1000 : 1) + (concern->value ? 1 + std::atoi(concern->value->c_str()) : 0);
}

std::string how_it_stands(const Answer& answer) {
  if (answer.state == ItemState::flagged) return " It now awaits review.";
  return fmt::format(" It has since been {} as {}.", answer.state == ItemState::reviewed ? "settled" : "read",
                     answer.values.empty() ? "unanswered" : listed(answer.values));
}

std::vector<Delivery> alert_rows(Database& db, std::string_view condition, Params params = {},
                                 std::string_view limit = {}) {
  const std::string sql = fmt::format(
      "SELECT page, p.form, subject, visit, f.name, p.number, item, urgent, value, s.reason || since, who, "
      "at, "
      "gravity, failures, last_failure FROM alert_states s JOIN pages p ON p.id = page JOIN files f ON "
      "f.id = p.file LEFT JOIN audit ON audit.number = acknowledged WHERE {} ORDER BY gravity DESC, "
      "p.position {}",
      condition, limit);
  std::vector<Delivery> found;
  for (Rows rows = db.query(sql, params); rows.next();) {
    found.push_back({{.id = alert_id_of(rows.text(0)),
                      .form_id = rows.text(1),
                      .subject = rows.text(2),
                      .visit = rows.text(3),
                      .page = {rows.text(0), rows.text(4), rows.integer(5)},
                      .item = rows.text(6),
                      .urgent = rows.flag(7),
                      .value = rows.optional_text(8),
                      .reason = rows.text(9),
                      .acknowledged_by = rows.text(10),
                      .acknowledged_at = rows.text(11)},
                     rows.integer(12),
                     rows.integer(13),
                     rows.text(14)});
  }
  return found;
}

std::vector<Alert> alerts_only(std::vector<Delivery> rows) {
  std::vector<Alert> alerts;
  alerts.reserve(rows.size());
  for (Delivery& row : rows) alerts.push_back(std::move(row.alert));
  return alerts;
}

}  // namespace

void refresh_alert(Study& study, const MachineForm& machine, const FormRecord& form) {
  Database& db = study.db();
  const Instrument& instrument = study.catalog().instrument_of(form.template_id);
  if (instrument.safety_item.empty()) return;
  const AlertSettings& settings = study.settings().alerts;
  const auto read = safety_concern(instrument, machine.items, settings, machine.not_performed);
  const auto now = safety_concern(instrument, form.items, settings, form.not_performed);
  const auto& concern = gravity_of(read) > gravity_of(now) ? read : now;
  const FormPage* bearer = page_of_item(form.pages, instrument.safety_item);
  const std::string& page_id = (bearer != nullptr ? *bearer : leading_page(form.pages)).ref.id;
  for (const FormPage& page : form.pages) {
    if (!concern || page.ref.id != page_id) withdraw_unclear_alert(db, page.ref.id);
  }
  if (concern) {
    db.run(
        "INSERT INTO alerts (page, subject, visit, item, gravity, urgent, value, reason, since) "
        "VALUES (?1, '', '', ?2, ?3, ?4, ?5, ?6, '') ON CONFLICT DO UPDATE SET item = ?2, gravity = ?3, "
        "urgent = ?4, value = ?5, reason = ?6 WHERE gravity < ?3 OR (value IS NULL AND (urgent = 0 OR ?4))",
        {page_id, instrument.safety_item, gravity_of(concern), concern->urgent, concern->value,
         concern->reason});
  }
  db.run(
      "UPDATE alerts SET subject = ?, visit = ?, since = iif(reason = ?, '', ?) "
      "WHERE page IN (SELECT id FROM pages WHERE form = ?)",
      {form.subject, form.visit, now ? now->reason : "", how_it_stands(form.items.at(instrument.safety_item)),
       form.id});
}

void withdraw_unclear_alert(Database& db, std::string_view page_id) {
  db.run("DELETE FROM alerts WHERE page = ? AND value IS NULL AND NOT urgent", {page_id});
}

std::vector<Alert> alerts_of_form(Database& db, std::string_view form_id) {
  return alerts_only(alert_rows(db, "p.form = ?", {form_id}));
}

std::vector<Alert> open_alerts(Study& study, int limit, int offset) {
  return alerts_only(alert_rows(study.db(), "acknowledged IS NULL", {limit, offset}, "LIMIT ? OFFSET ?"));
}

AuditEntry acknowledge_alert(Study& study, std::string_view alert_id, const Signature& by) {
  Database& db = study.db();
  Transaction transaction(db, Durability::at_once);
  const std::vector<Delivery> found = alert_rows(db, "page = 'P' || substr(?, 2)", {alert_id});
  if (found.empty()) throw Conflict(fmt::format("There is no alert {}. Look at the alerts again.", alert_id));
  const Alert& alert = found.front().alert;
  if (!alert.open()) {
    refuse_as_conflict(db,
                       db.number("SELECT acknowledged FROM alert_states WHERE page = ?", {alert.page.id}));
  }
  // It may have grown worse than what the person saw.
  require_unchanged(db, alert.page.id, {Target::item, alert.item}, by);
  AuditEntry entry =
      append_entry(db,
                   {.action = "alert",
                    .form_id = alert.form_id,
                    .key = alert.id,
                    .old_value = alert.reason,
                    .new_value = "acknowledged"},
                   by, {{{Target::alert}, alert.page.id, "", std::to_string(found.front().gravity)}});
  transaction.commit();
  return entry;
}

std::vector<Delivery> undelivered_alerts(Study& study) {
  return alert_rows(study.db(), "delivered < gravity AND acknowledged IS NULL");
}

void record_delivered(Study& study, const Delivery& delivery) {
  Transaction transaction(study.db());
  study.db().run("UPDATE alerts SET delivered = ?, failures = 0, last_failure = '' WHERE page = ?",
                 {delivery.gravity, delivery.alert.page.id});
  transaction.commit();
}

void record_delivery_failure(Study& study, const Delivery& delivery, std::string_view cause) {
  Transaction transaction(study.db());
  study.db().run("UPDATE alerts SET failures = failures + 1, last_failure = ? WHERE page = ?",
                 {cause, delivery.alert.page.id});
  transaction.commit();
}

}  // namespace formtally
