#include "batch/scan.h"

#include <unistd.h>

#include "base/error.h"
#include "base/time.h"
#include "batch/interrupt.h"
#include "batch/watch.h"
#include "cli/command.h"
#include "cli/progress_bar.h"
#include "cli/summary.h"
#include "cli/terminal.h"

// `scan`, and `watch`, which is the same thing kept up.

namespace formtally {
namespace {

std::vector<Option> with_reading_options(std::vector<Option> options) {
  options.insert(options.begin() + 1,
                 {{.name = "--name-pattern",
                   .takes = Takes::text,
                   .placeholder = "PATTERN",
                   .help = "Take ids from each file's path, less its extension, with "
                           "{subject}, {visit}, {date}, {page} and *"},
                  {.name = "--jobs",
                   .takes = Takes::number,
                   .placeholder = "N",
                   .help = "Read this many pages at once (default: one a core)",
                   .least = 1,
                   .most = 256},
                  {.name = "--no-learn",
                   .help = "Read only enrolled or already learned printings, and set other pages aside"},
                  {.name = "--json", .help = "Print the summary as one line of JSON"},
                  {.name = "--details",
                   .help = "Show the subject, file and answer of each safety alert, "
                           "even when the output is not a terminal"}});
  return options;
}

Work work_for(const Arguments& arguments, ProgressBar& bar) {
  Work work = bar.work();
  work.jobs = static_cast<int>(arguments.number("--jobs").value_or(0));
  work.debug_folder = arguments.text("--debug").value_or("");
  return work;
}

ScanRequest request_for(const Arguments& arguments, const std::string& operand) {
  if (arguments.text("--name-pattern") == "") {
    throw UsageError(
        "--name-pattern is empty. Give one such as '{subject}_{visit}', or leave the option out.");
  }
  return {arguments.study(), arguments.paths(operand), arguments.text("--name-pattern").value_or(""),
          arguments.has("--reread"), !arguments.has("--no-learn")};
}

SummaryStyle style_for(const Arguments& arguments) {
  return {.study = arguments.study(), .details = arguments.has("--details") || ::isatty(STDOUT_FILENO) != 0};
}

Exit run_scan(const Arguments& arguments) {
  const ScanRequest request = request_for(arguments, "PATH");
  if (request.paths.empty() && !request.reread) {
    throw UsageError("name the files or folders to read. See: formtally scan --help");
  }
  catch_interrupts();
  ProgressBar bar;
  StageTimes times;
  Work work = work_for(arguments, bar);
  work.times = &times;
  const ScanReport report = scan(request, work);
  bar.clear();

  const SummaryStyle style = style_for(arguments);
  if (arguments.has("--json")) {
    print_data(summary_json(report, style.details, times.seconds()));
  } else {
    print_summary(report, style);
  }
  print_problems(report);
  if (report.deliveries.failed > 0) return Exit::unfinished;
  return report.found_damage() ? Exit::damage : Exit::done;
}

Exit run_watch(const Arguments& arguments) {
  catch_interrupts();
  ProgressBar bar;
  SummaryStyle style = style_for(arguments);
  style.next_steps = false;
  watch(request_for(arguments, "FOLDER"), work_for(arguments, bar), [&](const ScanReport& report) {
    bar.clear();
    if (arguments.has("--json")) {
      print_data(summary_json(report, style.details));
    } else {
      print_line("\n" + utc_now());
      print_summary(report, style);
    }
    print_problems(report);
    flush_output();
  });
  return Exit::done;
}

const Registration kScanCommand({
    .name = "scan",
    .summary = "Read files and folders of scans into the study",
    .description =
        "Reads PDF, TIFF, JPEG, PNG and other pictures, groups their pages into forms, flags what is unclear "
        "and "
        "scores the rest. The study is created if need be and keeps a copy of each file; your own files are "
        "never "
        "changed. Printings that the study does not know are learned from the pages themselves.\n\n"
        "Files are known by content, so scanning a folder again adds only what is new, and a scan that was "
        "cut "
        "short is finished by the next. A file that is still being written is waited for, or named and left.",
    .options = with_reading_options(
        {{.name = "PATH",
          .takes = Takes::file,
          .help = "A file, or a folder with all that is under it",
          .repeats = true},
         {.name = "--reread",
          .help = "Read every stored original again. People's decisions are kept. Needs no PATH"},
         {.name = "--debug",
          .takes = Takes::folder,
          .placeholder = "DIR",
          .help = "Write a picture of each stage of each page that is read"}}),
    .examples = {{"formtally scan box4", "Read a folder into ./study."},
                 {"formtally scan box4 --name-pattern '{subject}_{visit}'",
                  "Take S1001_week4.pdf as subject S1001 at visit week4."},
                 {"formtally scan --reread",
                  "Apply a newer version's reader to all that was scanned before."}},
    .run = run_scan,
});

const Registration kWatchCommand({
    .name = "watch",
    .summary = "Keep scanning a folder as files arrive",
    .description =
        "Does what scan does, again and again, and prints a summary whenever there is news. It works on "
        "network shares too. SIGINT or SIGTERM ends it with status 0.",
    .options = with_reading_options({{.name = "FOLDER",
                                      .takes = Takes::folder,
                                      .help = "Where the scanner saves",
                                      .required = true,
                                      .repeats = true}}),
    .examples = {{"formtally watch /srv/scans --study /srv/trial",
                  "Read each scan once the scanner has finished it."}},
    .run = run_watch,
});

}  // namespace
}  // namespace formtally
