#pragma once

#include <map>
#include <string>

#include "study/study.h"

namespace formtally {

// Excluded forms count under `excluded` alone, and their pages under `set_aside`.
struct Overview {
  int files = 0;
  int pages = 0;
  int pages_waiting = 0;  // Read but not yet grouped: a scan is under way or was cut short.
  int forms = 0;
  int complete = 0;
  int incomplete = 0;
  int review = 0;
  int excluded = 0;
  int open_flags = 0;
  int open_alerts = 0;
  int urgent_alerts = 0;
  int decisions = 0;                         // Audit entries.
  std::map<std::string, int> flags_by_kind;  // Open ones.
  std::map<std::string, int> set_aside;      // Pages by reason.
  std::map<std::string, int> by_template;    // Forms.
};

// With `since_run`, of the files, pages and forms added or changed in that run or later. Alerts are always
// all.
Overview overview(Study& study, int since_run = 0);

// The number of forms by instrument id and total.
std::map<std::string, std::map<int, int>> spread_of_totals(Study& study);

}  // namespace formtally
