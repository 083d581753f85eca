#include "export/compare.h"

#include "base/error.h"
#include "cli/command.h"
#include "cli/form_filter.h"
#include "cli/terminal.h"

namespace formtally {
namespace {

Exit run_compare(const Arguments& args) {
  Study study = Study::open(args.study());
  const Comparison comparison = compare_with_keyed(study, {.keyed = args.paths("KEYED.csv").front(),
                                                           .filter = filter_from(args, study),
                                                           .missing_codes = args.texts("--missing"),
                                                           .encoding = args.text("--encoding").value_or("")});
  for (const std::string& note : comparison.notes) print_message(note);
  print_data(args.has("--json") ? comparison_json(comparison) : comparison_text(comparison));
  if (comparison.forms == 0) {
    throw UsageError(args.paths("KEYED.csv").front().string() +
                     ": no row matches a form. Compare its ids with those that `formtally export` shows.");
  }
  return Exit::done;
}

const Registration kCompareCommand({
    .name = "compare",
    .summary = "Check the reader against data that was already typed in",
    .description = "Lists each disagreement, and gives the agreement rate with its exact 95% interval. A "
                   "disagreement may be "
                   "the typist's as well as the reader's: look at the paper.\n\n"
                   "The table has a row a form and a column an item (1, q1, item_01, qids_1 and the like). A "
                   "row is matched to "
                   "its form by subject, with visit or date where needed; by file and page; or by form_id.",
    .options = with_filter_options({
        {.name = "KEYED.csv", .takes = Takes::file, .help = "The typed-in table", .required = true},
        {.name = "--missing",
         .takes = Takes::text,
         .placeholder = "CODE",
         .help = "A code of yours for no answer, such as 99; may be repeated",
         .repeats = true},
        {"--encoding", Takes::text, "NAME",
         "The table's encoding, if it is neither Unicode nor Windows-1252"},
        {.name = "--json", .help = "Print the result as JSON"},
    }),
    .examples = {{"formtally compare keyed.csv --missing 99",
                  "Compare, with 99 standing for an unanswered item"}},
    .run = run_compare,
});

}  // namespace
}  // namespace formtally
