#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"
#include "base/files.h"
#include "cli/command.h"
#include "cli/terminal.h"
#include "export/destination.h"
#include "identity/roster.h"
#include "stickers/cover_sheets.h"
#include "study/study.h"

namespace formtally {
namespace {

// The covers of the chosen subjects and visits. A roster without visits gets one for each visit asked for.
std::vector<Sighting> chosen_covers(const Roster& roster, const std::vector<std::string>& subjects,
                                    const std::vector<std::string>& visits) {
  std::vector<const RosterRow*> rows;
  for (const std::string& subject : subjects) {
    const std::vector<const RosterRow*> own = roster.rows_of(subject);
    if (own.empty())
      throw UsageError(fmt::format("{} is not on the roster. Check the id.", printable(subject)));
    rows.insert(rows.end(), own.begin(), own.end());
  }
  if (subjects.empty()) {
    for (const RosterRow& row : roster.rows()) rows.push_back(&row);
  }
  std::vector<Sighting> covers;
  for (const RosterRow* row : rows) {
    if (visits.empty()) covers.push_back({IdSource::cover, row->subject, row->visit, row->date});
    for (const std::string& visit : visits) {
      if (row->visit.empty()) {
        covers.push_back({IdSource::cover, row->subject, valid_utf8(visit)});
      } else if (visit_key(row->visit) == visit_key(visit)) {
        covers.push_back({IdSource::cover, row->subject, row->visit, row->date});
      }
    }
  }
  for (const std::string& visit : visits) {
    const auto is_for_it = [&](const Sighting& cover) {
      return visit_key(cover.visit) == visit_key(valid_utf8(visit));
    };
    if (std::none_of(covers.begin(), covers.end(), is_for_it)) {
      throw UsageError(fmt::format("The roster has no visit {} to print. Check its name.", printable(visit)));
    }
  }
  return covers;
}

Exit run_covers(const Arguments& args) {
  // Covers are printed before there is anything to scan, so the study need not exist yet.
  std::optional<Study> study;
  if (!args.has("--roster") || std::filesystem::exists(args.study() / "study.toml"))
    study = Study::open(args.study());
  IdentitySettings settings = study ? study->settings().identity : IdentitySettings{};
  if (const auto roster = args.text("--roster")) settings.roster = *roster;
  if (settings.roster.empty()) {
    throw UsageError(
        "The study has no roster. Set roster under [identity] in study.toml, or give --roster FILE.");
  }
  const std::filesystem::path output = args.text("--output").value_or("");
  if (lower_case(output.extension().string()) != ".pdf") {
    throw UsageError(fmt::format("{}: the covers are a PDF. Give --output a name that ends in .pdf.",
                                 printable(output.string())));
  }
  const std::vector<Sighting> covers =
      chosen_covers(Roster::load(settings), args.texts("--subject"), args.texts("--visit"));
  const std::string pdf =
      cover_sheets_pdf(covers, args.text("--paper") == "a4" ? PaperSize::a4 : PaperSize::letter);
  if (study) {
    Destination(*study, output).write(pdf);
  } else {
    write_file(output, pdf);
  }
  print_line(fmt::format("Wrote {} to {}.", counted(static_cast<long>(covers.size()), "cover sheet"),
                         printable(output.string())));
  return Exit::done;
}

const Registration kCoversCommand({
    .name = "covers",
    .summary = "Print cover sheets from the roster",
    .description =
        "Writes a PDF with a cover sheet for each row of the roster. Lay one on top of a form before "
        "scanning, and the form gets its subject, visit and date.",
    .options = {{.name = "--output",
                 .takes = Takes::file,
                 .placeholder = "FILE",
                 .help = "The PDF to write",
                 .fallback = "covers.pdf"},
                {.name = "--roster",
                 .takes = Takes::file,
                 .placeholder = "FILE",
                 .help = "A roster in place of the study's"},
                {.name = "--subject",
                 .takes = Takes::text,
                 .placeholder = "ID",
                 .help = "Only this subject",
                 .repeats = true},
                {.name = "--visit",
                 .takes = Takes::text,
                 .placeholder = "NAME",
                 .help = "Only this visit",
                 .repeats = true},
                {.name = "--paper",
                 .takes = Takes::text,
                 .placeholder = "SIZE",
                 .help = "The paper",
                 .fallback = "letter",
                 .choices = {"letter", "a4"}}},
    .examples = {{"formtally covers --visit week4 --output week4.pdf",
                  "A cover for each subject's visit in week 4"}},
    .run = run_covers,
});

}  // namespace
}  // namespace formtally
