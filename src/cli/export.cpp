#include "export/export.h"

#include <fmt/core.h>
#include <unistd.h>

#include "base/error.h"
#include "base/text.h"
#include "batch/page_pictures.h"
#include "cli/command.h"
#include "cli/form_filter.h"
#include "cli/terminal.h"
#include "export/destination.h"
#include "intake/pictures.h"

namespace formtally {
namespace {

constexpr double kReportCropDpi = 120;  // Enough to judge a pencil mark.

std::vector<std::string> export_format_names() {
  std::vector<std::string> names;
  for (const ExportFormat& format : export_formats()) names.push_back(format.name);
  return names;
}

std::string export_description() {
  std::string text =
      "An item whose flag is open is never exported as a value, and its form has a range in place of a "
      "total. "
      "Text formats go to standard output unless --output is given. The formats are:\n\n";
  for (const ExportFormat& format : export_formats())
    text += fmt::format("{}: {}. ", format.name, format.summary);
  return text;
}

// Without --format, results.xlsx is a workbook: CSV under that name would be of use to nobody.
const ExportFormat& chosen_format(const Arguments& args) {
  if (const auto name = args.text("--format")) return *find_export_format(*name);
  const std::string extension =
      lower_case(std::filesystem::path(args.text("--output").value_or("")).extension().string());
  for (const ExportFormat& format : export_formats()) {
    if ('.' + format.extension == extension) return format;
  }
  return export_formats().front();
}

Exit run_export(const Arguments& args) {
  const ExportFormat& format = chosen_format(args);
  const std::optional<std::string> output = args.text("--output");
  if (format.binary && (!output || (output == "-" && ::isatty(STDOUT_FILENO) != 0))) {
    throw UsageError(fmt::format("{} is not text. Add --output results.{}", format.name, format.extension));
  }
  Study study = Study::open(args.study());
  std::optional<Destination> destination;
  if (output && output != "-") destination.emplace(study, *output);
  PagePictures pictures;
  const auto crop = [&](const FormRecord& form, const std::string& item_id) {
    const std::optional<Crop> item = pictures.item(study, form, item_id, kReportCropDpi);
    return item ? encode_jpeg(item->picture) : "";
  };
  const Exported exported = export_study(study, {.format = format.name,
                                                 .filter = filter_from(args, study),
                                                 .prorate = args.has("--prorate"),
                                                 .raw = args.has("--raw"),
                                                 .skip_unusable = args.has("--skip-unusable"),
                                                 .form_ids = args.has("--form-ids"),
                                                 .crop = crop});
  if (destination) {
    destination->write(exported.bytes);
  } else {
    print_data(exported.bytes);
  }
  for (const std::string& warning : exported.warnings) print_message("Note: " + warning);
  return Exit::done;
}

const Registration kExportCommand({
    .name = "export",
    .summary = "Write the results for Excel, REDCap, SPSS, Stata, SAS or a script",
    .description = export_description(),
    .options = with_filter_options({
        {.name = "--format",
         .takes = Takes::text,
         .placeholder = "F",
         .help = "The format, by default csv or what the output's extension says",
         .choices = export_format_names()},
        {"--output", Takes::file, "PATH", "The file to write, whole or not at all; - is standard output"},
        {.name = "--prorate", .help = "Add an estimated total for forms with a few unanswered items"},
        {.name = "--raw",
         .help =
             "CSV for a program: no byte-order mark, no apostrophe before text that starts like a formula"},
        {.name = "--skip-unusable",
         .help = "Leave out, and name, the forms that lack an id or anything else the format needs"},
        {.name = "--form-ids",
         .help = "Put a form with no subject id under its form id, in redcap, sdtm and xpt"},
    }),
    .examples = {{"formtally export --output results.xlsx", "A workbook of the whole study"},
                 {"formtally export --format redcap --status complete > import.csv",
                  "The finished forms, for REDCap"},
                 {"formtally export --since-run last --output report.html", "A report on the latest scans"}},
    .run = run_export,
});

}  // namespace
}  // namespace formtally
