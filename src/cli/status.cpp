#include "batch/status.h"

#include <cstdint>

#include "cli/command.h"
#include "cli/summary.h"
#include "cli/terminal.h"

namespace formtally {
namespace {

Exit run_status(const Arguments& arguments) {
  Study study = Study::open(arguments.study());
  SummaryStyle style{.study = arguments.study(), .details = true};
  if (arguments.has("--json")) {
    print_data(status_json(status_of(study, -1)));
  } else if (arguments.has("--all")) {
    style.most_listed = SIZE_MAX;
    print_status(status_of(study, -1), style);
  } else {
    print_status(status_of(study, static_cast<int>(style.most_listed)), style);
  }
  return Exit::done;
}

const Registration kStatusCommand({
    .name = "status",
    .summary = "Show safety alerts, counts, open flags and pages set aside",
    .description =
        "Shows the study as it stands, also while a scan is running. Safety alerts come first, with "
        "their subjects and answers, so keep the output out of shared logs.",
    .options = {{.name = "--all", .help = "List every alert, and every unreadable or unrecognised page"},
                {.name = "--json", .help = "Print all of it as JSON"}},
    .examples = {{"formtally status --study /srv/trial", "See what awaits a person."}},
    .run = run_status,
});

}  // namespace
}  // namespace formtally
