#include "study/forms.h"

#include <fmt/core.h>

#include "base/text.h"
#include "form/catalog.h"
#include "study/alert_rows.h"
#include "study/audit.h"
#include "study/codec.h"
#include "study/database.h"
#include "study/refresh.h"

namespace formtally {
namespace {

constexpr std::string_view kRecordColumns =
    "(SELECT record FROM form_contents WHERE form = forms.serial), first_run, last_run, "
    "EXISTS (SELECT 1 FROM pages JOIN alerts ON page = pages.id WHERE form = forms.id)";

FormRecord record_from(Study& study, const Catalog& catalog, const Rows& row) {
  FormRecord form = decode_record(row.text(0));
  form.first_run = row.integer(1);
  form.last_run = row.integer(2);
  form.score = score(catalog.instrument_of(form.template_id), form.items);
  if (row.flag(3)) form.alerts = alerts_of_form(study.db(), form.id);
  for (const Flag& flag : form.flags) {
    if (flag.kind != flag_kind::kRescan && flag.kind != flag_kind::kDuplicateVisit) continue;
    form.related = related_forms(study.db(), form.id);
  }
  return form;
}

Rows select_forms(Study& study, std::string_view columns, const FormFilter& filter, bool paged) {
  std::string statuses;
  for (const FormStatus status : filter.statuses) statuses += fmt::format("<{}>", status_name(status));
  const std::string sql = fmt::format(
      "SELECT {} FROM forms WHERE (?1 = '' OR instr(?1, '<' || status || '>')) AND ?2 IN ('', instrument) "
      "AND ?3 IN ('', template) AND date >= ?4 AND (?5 = '' OR (date <> '' AND date <= ?5)) AND last_run >= "
      "?6 "
      "AND (?7 = '' OR instr(words, ?7)) AND (?8 IS NULL OR (excluded <> '') = ?8) {} {} LIMIT ?9 OFFSET ?10",
      columns,
      filter.open_alert ? "AND id IN (SELECT form FROM alert_states JOIN pages ON pages.id = page WHERE "
                          "acknowledged IS NULL)"
                        : "",
      paged ? "ORDER BY position" : "");
  const auto excluded =
      filter.excluded == Excluded::with ? std::nullopt : std::optional(filter.excluded == Excluded::only);
  return study.db().query(sql, {statuses, filter.instrument_id, filter.template_id, filter.date_from,
                                filter.date_to, filter.since_run, lower_case(trimmed(filter.text)), excluded,
                                paged ? filter.limit : -1, paged ? filter.offset : 0});
}

}  // namespace

std::optional<FormRecord> find_form(Study& study, std::string_view form_id) {
  const Snapshot snapshot(study);
  Rows rows = study.db().query(fmt::format("SELECT {} FROM forms WHERE id = ?", kRecordColumns), {form_id});
  if (!rows.next()) return std::nullopt;
  FormRecord form = record_from(study, study.catalog(), rows);
  form.revision = audit_length(study);
  return form;
}

std::optional<FormRecord> form_of_page(Study& study, std::string_view page_id) {
  const Snapshot snapshot(study);
  return find_form(study, study.db().text("SELECT form FROM pages WHERE id = ?", {page_id}).value_or(""));
}

std::optional<MachineForm> find_machine_form(Study& study, std::string_view form_id) {
  const auto stored = study.db().text(
      "SELECT machine FROM form_contents WHERE form = (SELECT serial FROM forms WHERE id = ?)", {form_id});
  return stored ? std::optional(decode_machine_form(*stored)) : std::nullopt;
}

void for_each_form(Study& study, const FormFilter& filter, const std::function<void(FormRecord&&)>& visit) {
  const Snapshot snapshot(study);
  const std::int64_t revision = audit_length(study);
  const Catalog& catalog = study.catalog();
  for (Rows rows = select_forms(study, kRecordColumns, filter, true); rows.next();) {
    FormRecord form = record_from(study, catalog, rows);
    form.revision = revision;
    visit(std::move(form));
  }
}

std::vector<FormRecord> list_forms(Study& study, const FormFilter& filter) {
  std::vector<FormRecord> forms;
  for_each_form(study, filter, [&](FormRecord&& form) { forms.push_back(std::move(form)); });
  return forms;
}

int count_forms(Study& study, const FormFilter& filter) {
  Rows rows = select_forms(study, "count(*)", filter, false);
  return rows.next() ? rows.integer(0) : 0;
}

}  // namespace formtally
