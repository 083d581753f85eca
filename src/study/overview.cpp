#include "study/overview.h"

#include "form/form_record.h"
#include "study/audit.h"
#include "study/database.h"

namespace formtally {
namespace {

void tally_forms(Database& db, int since_run, Overview& counts) {
  for (Rows rows =
           db.query("SELECT template, status, excluded, iif(excluded = '', 0, (SELECT count(*) FROM pages "
                    "WHERE form = forms.id)) FROM forms WHERE last_run >= ?",
                    {since_run});
       rows.next();) {
    if (const int pages = rows.integer(3)) {
      ++counts.excluded;
      counts.set_aside[rows.text(2)] += pages;
      continue;
    }
    const auto status = parse_status(rows.text(1));
    ++counts.forms;
    ++counts.by_template[rows.text(0)];
    ++(status == FormStatus::complete
           ? counts.complete
           : (status == FormStatus::incomplete ? counts.incomplete : counts.review));
  }
}

void tally_pages(Database& db, int since_run, Overview& counts) {
  counts.files = static_cast<int>(db.number("SELECT count(*) FROM files WHERE run >= ?", {since_run}));
  counts.pages =
      static_cast<int>(db.number("SELECT count(*) FROM pages WHERE number > 0 AND run >= ?", {since_run}));
  for (Rows rows =
           db.query("SELECT aside, count(*) FROM pages WHERE aside IS NOT NULL AND run >= ? GROUP BY aside",
                    {since_run});
       rows.next();) {
    (rows.text(0) == "pending" ? counts.pages_waiting : counts.set_aside[rows.text(0)]) += rows.integer(1);
  }
}

void tally_flags(Database& db, int since_run, Overview& counts) {
  for (Rows rows = db.query("SELECT kind, count(*) FROM flags WHERE ?1 = 0 OR "
                            "(SELECT last_run FROM forms WHERE id = form) >= ?1 GROUP BY kind",
                            {since_run});
       rows.next();) {
    counts.flags_by_kind[rows.text(0)] = rows.integer(1);
    counts.open_flags += rows.integer(1);
  }
  for (Rows rows = db.query("SELECT count(*), sum(urgent) FROM alert_states WHERE acknowledged IS NULL");
       rows.next();) {
    counts.open_alerts = rows.integer(0);
    counts.urgent_alerts = rows.integer(1);
  }
}

}  // namespace

Overview overview(Study& study, int since_run) {
  const Snapshot snapshot(study);
  Overview counts{.decisions = static_cast<int>(audit_length(study))};
  tally_forms(study.db(), since_run, counts);
  tally_pages(study.db(), since_run, counts);
  tally_flags(study.db(), since_run, counts);
  return counts;
}

std::map<std::string, std::map<int, int>> spread_of_totals(Study& study) {
  std::map<std::string, std::map<int, int>> spread;
  for (Rows rows =
           study.db().query("SELECT instrument, total FROM forms WHERE total IS NOT NULL AND excluded = ''");
       rows.next();) {
    ++spread[rows.text(0)][rows.integer(1)];
  }
  return spread;
}

}  // namespace formtally
