#include "study/verify.h"

#include <fmt/core.h>

#include "cli/command.h"
#include "cli/terminal.h"

namespace formtally {
namespace {

Exit run_verify(const Arguments& arguments) {
  const Verification result = verify_study(arguments.study(), arguments.text("--head").value_or(""));
  for (const std::string& damage : result.damage) print_line(damage);
  print_line(fmt::format(
      "Checked the database, {}, {} and {} audit {}: {}.", counted(result.originals, "original"),
      counted(result.forms, "form"), result.audit_entries, result.audit_entries == 1 ? "entry" : "entries",
      result.damage.empty() ? "all sound" : counted(std::ssize(result.damage), "problem")));
  if (!result.damage.empty()) {
    print_message(
        "Keep a copy of the study as it is, then restore it from a backup. An original alone is mended by "
        "copying "
        "the scan to the path shown.");
    return Exit::damage;
  }
  if (!result.audit_head.empty()) print_line("Audit head: " + result.audit_head);
  return Exit::done;
}

const Registration kVerifyCommand({
    .name = "verify",
    .summary = "Check the stored originals, the database and the audit trail",
    .description =
        "Reads every stored original and compares it with its hash, checks the database, follows the "
        "audit trail's chain, and works each form out again from its readings and decisions. It changes "
        "nothing, and may run during a scan.\n\nThe exit status is 1 if anything is damaged.",
    .options = {{.name = "--head",
                 .takes = Takes::text,
                 .placeholder = "HASH",
                 .help = "An audit head that an earlier verify printed, which the trail must still hold"}},
    .examples = {{"formtally verify --study /backup/trial7", "Check a backup"}},
    .run = run_verify,
});

}  // namespace
}  // namespace formtally
