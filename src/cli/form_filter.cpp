#include "cli/form_filter.h"

#include <fmt/core.h>

#include "base/date.h"
#include "base/error.h"
#include "base/text.h"
#include "study/runs.h"

namespace formtally {
namespace {

constexpr size_t kMostRunDigits = 9;

std::string filter_date(const Arguments& args, const std::string& option) {
  const auto text = args.text(option);
  if (!text) return "";
  const ParsedDate date = parse_date(*text);
  if (!date) throw UsageError(fmt::format("{}: {}. Write it as YYYY-MM-DD.", option, date.problem));
  return date.iso;
}

// A number past the latest run is allowed, so that a script can ask for whatever has come since.
int filter_run(const Arguments& args, Study& study) {
  const auto text = args.text("--since-run");
  if (!text) return 0;
  if (*text == "last") {
    const std::vector<Run> runs = list_runs(study);
    return runs.empty() ? 0 : runs.back().number;
  }
  if (!all_digits(*text) || text->size() > kMostRunDigits) {
    throw UsageError(fmt::format("--since-run: \"{}\" is no run. Give its number, or `last`.", *text));
  }
  return std::stoi(*text);
}

}  // namespace

std::vector<Option> with_filter_options(std::vector<Option> options) {
  const std::vector<Option> filters = {
      {.name = "--status",
       .takes = Takes::text,
       .placeholder = "S",
       .help = "Only forms with this status; may be repeated",
       .choices = {"complete", "incomplete", "review"},
       .repeats = true},
      {"--instrument", Takes::text, "ID", "Only forms of this instrument, such as qids-sr16"},
      {"--template", Takes::text, "ID", "Only forms of this variant, such as qids-sr16-plain"},
      {"--from", Takes::text, "DATE", "Only forms dated on or after this day"},
      {"--to", Takes::text, "DATE", "Only forms dated on or before this day"},
      {"--since-run", Takes::text, "N",
       "Only forms added or changed in run N or later; `last` is the latest run"},
  };
  options.insert(options.end(), filters.begin(), filters.end());
  return options;
}

FormFilter filter_from(const Arguments& args, Study& study) {
  FormFilter filter{.instrument_id = args.text("--instrument").value_or(""),
                    .template_id = args.text("--template").value_or(""),
                    .date_from = filter_date(args, "--from"),
                    .date_to = filter_date(args, "--to"),
                    .since_run = filter_run(args, study)};
  for (const std::string& name : args.texts("--status"))
    filter.statuses.push_back(parse_status(name).value());
  return filter;
}

}  // namespace formtally
