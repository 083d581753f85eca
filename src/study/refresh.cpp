#include "study/refresh.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/files.h"
#include "base/text.h"
#include "form/catalog.h"
#include "study/alert_rows.h"
#include "study/codec.h"
#include "study/ledger.h"

namespace formtally {
namespace {

// The pages (own) of form ?1, each with the other pages (twin) that show the same ink.
constexpr std::string_view kTwinPages =
    "FROM pages own JOIN pages twin ON (twin.id = own.same_as OR twin.same_as = coalesce(own.same_as, "
    "own.id)) "
    "LEFT JOIN forms ON forms.id = twin.form WHERE own.form = ?1 AND twin.form IS NOT ?1 ";

std::optional<std::string> occasion_of(const FormRecord& form, const Settings& settings) {
  if (form.subject.empty() || !form.excluded.empty() || !settings.identity.one_form_a_visit) return {};
  return fmt::format("{}\n{}\n{}", form.instrument_id, lower_case(form.subject),
                     form.visit.empty() ? "\n" + form.date : lower_case(form.visit));
}

bool is_rescan_settled(Database& db, std::string_view form_id, const MachineForm& machine) {
  if (std::ranges::count(machine.flags, flag_kind::kRescan, &Flag::kind) == 0) return false;
  return db.any("SELECT 1 FROM pages WHERE form = ? AND same_as IS NOT NULL", {form_id}) &&
         !db.any(fmt::format(
                     "SELECT 1 {} AND twin.serial < own.serial AND (excluded = '' OR twin.aside = 'pending')",
                     kTwinPages),
                 {form_id});
}

std::string search_words(const FormRecord& form) {
  std::string words = fmt::format("{}\n{}\n{}", form.id, form.subject, form.visit);
  for (const FormPage& page : form.pages) words += "\n" + valid_utf8(page.ref.file);
  return lower_case(words);
}

void store_flags(Database& db, const FormRecord& form, const Instrument& instrument) {
  db.run("DELETE FROM flags WHERE form = ?", {form.id});
  for (const OpenFlag& open : flags_of(form, instrument)) {
    db.run("INSERT INTO flags SELECT ? || position || ?, id, ?, ?, ?, ? FROM forms WHERE id = ?",
           {open.safety ? "0" : "1", open.cursor, target_name(open.target), open.key, open.flag.kind,
            open.flag.reason, form.id});
  }
}

void refresh_alone(Study& study, const std::string& form_id) {
  Database& db = study.db();
  const auto stored = db.text(
      "SELECT machine FROM form_contents WHERE form = (SELECT serial FROM forms WHERE id = ?)", {form_id});
  if (!stored) return;
  // This process may have been started under other settings; the next to open the study then puts it right.
  if (const std::string rules = db.meta("rules"); !rules.empty() && rules != study.rules())
    db.set_meta("rules", "");
  const MachineForm machine = decode_machine_form(*stored);
  const FormRecord form = work_out(study, form_id, machine);
  const Instrument& instrument = study.catalog().instrument_of(form.template_id);
  const bool changed =
      db.run(
          "UPDATE form_contents SET record = ?1 WHERE form = (SELECT serial FROM forms WHERE id = ?2) "
          "AND record IS NOT ?1",
          {Blob{encode_record(form)}, form_id}) > 0;
  db.run(
      "UPDATE forms SET instrument = ?, status = ?, date = ?, total = ?, excluded = ?, occasion = ?, words = "
      "?, "
      "last_run = iif(?, (SELECT coalesce(max(number), 0) FROM runs), last_run) WHERE id = ?",
      {form.instrument_id, status_name(form.status), form.date, form.score.total.value, form.excluded,
       occasion_of(form, study.settings()), search_words(form), changed, form_id});
  store_flags(db, form, instrument);
  refresh_alert(study, machine, form);
}

// Only a form that is alone at a visit, or has just stopped being so, is affected by the others there.
void refresh_lone_form(Study& study, const std::optional<std::string>& occasion,
                       const std::string& other_than) {
  const auto others =
      study.db().texts("SELECT id FROM forms WHERE occasion = ? AND id <> ? LIMIT 2", {occasion, other_than});
  if (others.size() == 1) refresh_alone(study, others.front());
}

void refresh_repeats(Study& study, const std::string& page_id) {
  for (const std::string& form : study.db().texts(
           "SELECT twin.form FROM pages own JOIN pages twin ON twin.same_as = coalesce(own.same_as, own.id) "
           "WHERE own.id = ? AND twin.serial > own.serial AND twin.form IS NOT NULL ORDER BY twin.serial "
           "LIMIT 8",
           {page_id})) {
    refresh_alone(study, form);
  }
}

}  // namespace

std::string rules_digest(const Settings& settings, const std::filesystem::path& folder) {
  std::vector<std::string> parts = settings.fields.key;
  parts.push_back(fmt::format("{} {} {} {} {} {}", FORMTALLY_VERSION, settings.fields.check_staff_total,
                              settings.identity.one_form_a_visit, settings.alerts.alert_at,
                              settings.alerts.urgent_at, settings.alerts.when_unclear));
  std::set<std::filesystem::path> instruments;
  std::error_code none;
  for (const auto& entry : std::filesystem::directory_iterator(folder / "templates/instruments", none)) {
    if (entry.path().extension() == ".json") instruments.insert(entry.path());
  }
  for (const std::filesystem::path& file : instruments) parts.push_back(read_file(file));
  return hash_of_parts(parts);
}

void follow_rules(Study& study) {
  Database& db = study.db();
  if (db.archived() || db.meta("rules") == study.rules()) return;
  Transaction transaction(db);
  db.set_meta("rules", study.rules());
  for (const std::string& form : db.texts("SELECT id FROM forms ORDER BY position"))
    refresh_form(study, form);
  transaction.commit();
}

FormRecord work_out(Study& study, std::string_view form_id, const MachineForm& machine) {
  Database& db = study.db();
  const auto shares_visit = [&](const FormRecord& form) {
    const auto occasion = occasion_of(form, study.settings());
    return occasion && db.any("SELECT 1 FROM forms WHERE occasion = ? AND id <> ?", {occasion, form_id});
  };
  FormRecord form = overlay(machine, decisions_on(db, machine.pages),
                            {study.catalog().instrument_of(machine.template_id), study.settings(),
                             is_rescan_settled(db, form_id, machine), shares_visit});
  form.id = form_id;
  form.by_hand = db.any("SELECT 1 FROM pages WHERE form = ? AND +placed > 0", {form_id});
  return form;
}

std::vector<OpenFlag> flags_of(const FormRecord& form, const Instrument& instrument) {
  std::vector<OpenFlag> flags;
  if (!form.excluded.empty()) return flags;
  for (size_t i = 0; i < instrument.items.size(); ++i) {
    const std::string& id = instrument.items[i].id;
    const Answer& answer = form.items.at(id);
    if (answer.state != ItemState::flagged) continue;
    flags.push_back({form.id, Target::item, id, answer.flags.empty() ? Flag{"unclear"} : answer.flags.front(),
                     id == instrument.safety_item, fmt::format("a{:04}", i)});
  }
  for (const Field& field : form.fields) {
    if (field.flag)
      flags.push_back({form.id, Target::field, field.name, *field.flag, false, "b" + field.name});
  }
  // Last, since settling the items may settle a disagreeing staff total.
  for (const Flag& flag : form.flags) {
    if (!flags.empty() && std::ranges::count(flags, "c" + flag.kind, &OpenFlag::cursor) > 0) continue;
    flags.push_back({form.id, Target::flag, flag.kind, flag, false, "c" + flag.kind});
  }
  return flags;
}

std::vector<std::string> related_forms(Database& db, std::string_view form_id) {
  return db.texts(
      fmt::format("SELECT twin.form {} AND excluded = '' UNION SELECT id FROM (SELECT id FROM forms "
                  "WHERE occasion = (SELECT occasion FROM forms WHERE id = ?1) AND id <> ?1 LIMIT 10) "
                  "LIMIT 10",
                  kTwinPages),
      {form_id});
}

void refresh_form(Study& study, const std::string& form_id) {
  Database& db = study.db();
  const auto occasion = [&] { return db.text("SELECT occasion FROM forms WHERE id = ?", {form_id}); };
  const std::optional<std::string> before = occasion();
  refresh_alone(study, form_id);
  if (const std::optional<std::string> after = occasion(); after != before) {
    refresh_lone_form(study, before, form_id);
    refresh_lone_form(study, after, form_id);
  }
  for (const std::string& page : db.texts("SELECT id FROM pages WHERE form = ?", {form_id})) {
    refresh_repeats(study, page);
  }
}

void refresh_around_page(Study& study, const std::string& page_id) {
  refresh_repeats(study, page_id);
  withdraw_unclear_alert(study.db(), page_id);
}

void refresh_vacated_visits(Study& study) {
  for (const std::string& occasion : study.db().texts("SELECT occasion FROM vacated")) {
    refresh_lone_form(study, occasion, "");
  }
  study.db().run("DELETE FROM vacated");
}

}  // namespace formtally
