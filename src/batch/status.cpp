#include "batch/status.h"

#include "study/alerts.h"
#include "study/pages.h"

namespace formtally {

Status status_of(Study& study, int most_pages) {
  const Snapshot snapshot(study);
  Status status{.counts = overview(study), .alerts = open_alerts(study)};
  if (!study.settings().alerts.command.empty()) {
    for (const Delivery& delivery : undelivered_alerts(study)) {
      ++status.undelivered;
      if (delivery.failures > 0) status.delivery_failure = delivery.last_failure;
    }
  }
  for (const char* reason : {"unreadable", "unrecognised"}) {
    if (!status.counts.set_aside.contains(reason)) continue;
    const std::vector<SetAside> pages = list_set_aside(study, {.reason = reason, .limit = most_pages});
    status.set_aside.insert(status.set_aside.end(), pages.begin(), pages.end());
  }
  const std::vector<Run> runs = list_runs(study);
  if (!runs.empty()) status.last_run = runs.back();
  return status;
}

}  // namespace formtally
