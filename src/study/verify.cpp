#include "study/verify.h"

#include <fmt/core.h>

#include <functional>

#include "base/text.h"
#include "form/catalog.h"
#include "study/audit.h"
#include "study/codec.h"
#include "study/folder.h"
#include "study/layouts.h"
#include "study/ledger.h"
#include "study/originals.h"
#include "study/refresh.h"

namespace formtally {
namespace {

void verify_database(Study& study, Verification& result) {
  Database& db = study.db();
  for (const std::string& line : db.texts("PRAGMA integrity_check(20)")) {
    if (line != "ok") result.damage.push_back("The database is damaged: " + line);
  }
  for (const std::string& table : db.texts("SELECT DISTINCT \"table\" FROM pragma_foreign_key_check")) {
    result.damage.push_back(fmt::format("The database has lost rows that its table {} refers to.", table));
  }
  for (const std::string& name :
       db.texts("SELECT name FROM files WHERE max(pages, 1) > (SELECT count(*) FROM pages JOIN readings ON "
                "page = serial WHERE file = files.id)")) {
    result.damage.push_back(fmt::format("The database has lost pages of {}.", name));
  }
  for (const std::string& form : db.texts(
           "SELECT DISTINCT form FROM pages WHERE form NOT NULL AND form NOT IN (SELECT id FROM forms)")) {
    result.damage.push_back(fmt::format("The database has lost form {}.", form));
  }
}

void verify_layouts(Study& study, Verification& result) {
  for (Rows rows = study.db().query("SELECT id, layout, digest FROM layouts"); rows.next();) {
    auto parts = study.db().texts("SELECT picture FROM layout_pictures WHERE layout = ? ORDER BY page",
                                  {rows.text(0)});
    parts.push_back(rows.text(1));
    if (hash_of_parts(parts) == rows.text(2)) continue;
    result.damage.push_back(fmt::format("Layout {} has been changed.", rows.text(0)));
  }
}

void verify_originals(Study& study, Verification& result) {
  for (Rows rows = study.db().query("SELECT hash, name FROM originals"); rows.next();) {
    ++result.originals;
    const std::filesystem::path path = study.original_path(rows.text(0));
    const std::optional<Original> found = measure_file(path);
    if (found && found->hash == rows.text(0)) continue;
    std::error_code unknown;
    const char* state =
        found ? "has been changed" : (exists(path, unknown) ? "cannot be read" : "is missing");
    result.damage.push_back(fmt::format("The stored original of {} {}: {}/{}", rows.text(1), state,
                                        kOriginalsFolder, rows.text(0)));
  }
}

// Whether the decisions in the database are just those that the entry made, undone only if the trail says so.
bool decisions_match(Database& db, const AuditEntry& entry) {
  std::vector<PageDecision> made;
  for (Rows rows =
           db.query(fmt::format("{} WHERE entry = ? ORDER BY serial", kSelectDecisions), {entry.number});
       rows.next();) {
    made.push_back(page_decision(rows));
  }
  return effects_hash(made) == entry.effects &&
         !db.any("SELECT 1 FROM decisions WHERE entry = ? AND undone_by <> ?",
                 {entry.number, entry.undone_by});
}

void verify_audit(Study& study, std::string_view known_head, Verification& result) {
  Database& db = study.db();
  const auto report = [&](const std::string& what) { result.damage.push_back("The audit trail " + what); };
  std::int64_t last = 0;
  bool head_found = known_head.empty();
  for_each_audit_entry(study, [&](const AuditEntry& entry) {
    if (entry.number != last + 1) {
      report(fmt::format("has lost entries before entry {}.", entry.number));
    } else if (entry.previous_hash != result.audit_head) {
      report(fmt::format("is broken at entry {}, which does not follow from the one before.", entry.number));
    }
    if (entry_hash(entry) != entry.hash) report(fmt::format("has been changed at entry {}.", entry.number));
    if (!decisions_match(db, entry)) {
      report(fmt::format("does not match the decisions in force at entry {}.", entry.number));
    }
    head_found = head_found || entry.hash == known_head;
    last = entry.number;
    result.audit_head = entry.hash;
    ++result.audit_entries;
  });
  if (last != audit_length(study) || result.audit_head != db.meta("audit_head")) {
    report(fmt::format("does not end as recorded: it has {} of {} entries, or another last one.", last,
                       audit_length(study)));
  }
  if (!head_found)
    report(fmt::format("has no entry with the hash {}: it was cut short or rewritten.", known_head));
}

void verify_forms(Study& study, Verification& result) {
  Database& db = study.db();
  // After a change of settings, the records are out of date until the study is next opened for work.
  const bool comparable = db.meta("rules") == study.rules();
  for (Rows rows = db.query("SELECT id, machine, record, status, total FROM forms LEFT JOIN form_contents ON "
                            "form = serial");
       rows.next();) {
    ++result.forms;
    const std::string id = rows.text(0);
    const MachineForm machine = decode_machine_form(rows.text(1));
    if (!comparable) continue;
    const FormRecord due = work_out(study, id, machine);
    const auto flags = flags_of(due, study.catalog().instrument_of(due.template_id));
    if (encode_record(due) == rows.text(2) && status_name(due.status) == rows.text(3) &&
        due.score.total.value.value_or(0) == rows.integer(4) &&
        std::ssize(flags) == db.number("SELECT count(*) FROM flags WHERE form = ?", {id})) {
      continue;
    }
    result.damage.push_back(fmt::format("Form {} is not what its readings and decisions give.", id));
  }
}

}  // namespace

Verification verify_study(const std::filesystem::path& folder, std::string_view known_head) {
  Verification result;
  // One damaged table must not hide what is wrong elsewhere.
  const auto attempt = [&](const std::function<void()>& check) {
    try {
      check();
    } catch (const Damaged& error) {
      if (result.damage.empty() || result.damage.back() != error.what())
        result.damage.emplace_back(error.what());
    }
  };
  attempt([&] {
    Study study = Study::inspect(folder);
    const Snapshot snapshot(study);
    attempt([&] { verify_database(study, result); });
    attempt([&] { verify_layouts(study, result); });
    attempt([&] { verify_originals(study, result); });
    attempt([&] { verify_audit(study, lower_case(known_head), result); });
    attempt([&] { verify_forms(study, result); });
  });
  return result;
}

}  // namespace formtally
