#include "batch/enroll.h"

#include <fmt/core.h>

#include <set>

#include "base/error.h"
#include "base/files.h"
#include "batch/interrupt.h"
#include "batch/reread.h"
#include "cli/command.h"
#include "cli/progress_bar.h"
#include "cli/terminal.h"

namespace formtally {
namespace {

EnrollRequest enroll_request(const Arguments& arguments) {
  EnrollRequest request{arguments.paths("BLANK"), arguments.text("--template").value_or("")};
  if (const auto form = arguments.text("--form")) {
    if (arguments.has("--template"))
      throw UsageError("give --form or --template, not both: a form file is its own template.");
    request.form_name = printable(*form);
    request.form_text = read_file(*form);
    if (request.form_text.empty())
      throw UsageError(
          fmt::format("{}: is empty. See docs/templates.md for what a form file holds.", request.form_name));
  }
  return request;
}

std::string contents_of(const Layout& layout) {
  std::set<std::string> items;
  long options = 0;
  long fields = 0;
  for (const LayoutPage& page : layout.pages) {
    for (const ItemPlace& item : page.items) {
      items.insert(item.id);
      options += long(item.options.size());
    }
    fields += long(page.fields.size());
  }
  return fmt::format("{}, {}, {}, {}", counted(long(layout.pages.size()), "page"),
                     counted(long(items.size()), "item"), counted(options, "option"),
                     counted(fields, "write-in field"));
}

void print_enrolled(const Enrolled& enrolled) {
  const Layout& layout = enrolled.layout;
  print_line(fmt::format("{} {} as layout {}: {}.", enrolled.added ? "Enrolled" : "Already enrolled:",
                         printable(layout.template_id), layout.id, contents_of(layout)));
  if (enrolled.replaced > 0)
    print_line(fmt::format("It replaces {} of the same form.", counted(enrolled.replaced, "earlier layout")));
  for (const std::string& note : enrolled.notes) print_line(printable(note));
  print_line(fmt::format("Check what was found in {}", printable(enrolled.picture.string())));
}

Exit run_enroll(const Arguments& arguments) {
  const EnrollRequest request = enroll_request(arguments);
  catch_interrupts();
  ProgressBar bar;
  Work work = bar.work();
  work.jobs = static_cast<int>(arguments.number("--jobs").value_or(0));
  const Enrolled enrolled = enroll(arguments.study(), request, work);
  bar.clear();
  print_enrolled(enrolled);

  Study study = Study::open(arguments.study());
  const Reread again = reread(study, work);
  bar.clear();
  if (again.pages > 0)
    print_line(fmt::format("Read {} again: {} now in forms.", counted(again.pages, "earlier page"),
                           again.recognised));
  for (const std::string& problem : again.problems) print_message(problem);
  return again.problems.empty() ? Exit::done : Exit::damage;
}

const Registration kEnrollCommand({
    .name = "enroll",
    .summary = "Learn one printing of a form from its blank pages",
    .description = "Recognises the variant, finds every option and write-in field, and saves a picture of "
                   "what it found. "
                   "The pages may be a PDF or scans, in any order and any way up. A blank on which an item "
                   "cannot be placed "
                   "with certainty is refused, and the item is named.\n\n"
                   "A study may hold several printings of a variant: enroll each by itself. Enrolling a "
                   "printing again adds "
                   "nothing, and a blank replaces a layout that was learned from filled copies of it. Pages "
                   "that were set "
                   "aside as unrecognised are tried again.",
    .options = {{.name = "BLANK",
                 .takes = Takes::file,
                 .help = "A file with one or more pages of the blank",
                 .required = true,
                 .repeats = true},
                {.name = "--template",
                 .takes = Takes::text,
                 .placeholder = "ID",
                 .help = "Take it as this variant, such as qids-sr16-plain, whatever its title"},
                {.name = "--form",
                 .takes = Takes::file,
                 .placeholder = "FILE",
                 .help = "Add a form that has no template, from a JSON file that says where its options are"},
                {.name = "--jobs",
                 .takes = Takes::number,
                 .placeholder = "N",
                 .help = "Read this many pages at once (default: one a core)",
                 .least = 1,
                 .most = 256}},
    .examples = {{"formtally enroll blank.pdf", "Learn the printing in blank.pdf."},
                 {"formtally enroll front.png back.png --form sleep-diary.json",
                  "Add another questionnaire."}},
    .run = run_enroll,
});

}  // namespace
}  // namespace formtally
