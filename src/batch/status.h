#pragma once

#include <optional>
#include <string>
#include <vector>

#include "form/form_record.h"
#include "study/overview.h"
#include "study/runs.h"

namespace formtally {

// A study at one moment.
struct Status {
  Overview counts;
  std::vector<Alert> alerts;  // The open ones, gravest first.
  int undelivered = 0;        // Of those, the ones that the study's alert command has not taken.
  std::string delivery_failure;
  std::vector<SetAside> set_aside;  // Those that need a look: unreadable, then unrecognised.
  std::optional<Run> last_run;
};

// With at most `most_pages` of each reason in set_aside, or all if that is negative.
Status status_of(Study& study, int most_pages);

}  // namespace formtally
