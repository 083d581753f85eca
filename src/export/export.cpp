#include "export/export.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "export/csv_writer.h"
#include "export/json_export.h"
#include "export/nda.h"
#include "export/redcap.h"
#include "export/report.h"
#include "export/sdtm.h"
#include "export/stat_writer.h"
#include "export/study_tables.h"
#include "export/xlsx_writer.h"
#include "study/audit.h"

namespace formtally {
namespace {

// For a file that another system loads, where an added apostrophe would become part of the data.
std::string csv_for_import(Dataset& data, const Table& table, bool may_mark_unicode = true) {
  const bool raw = data.request().raw;
  CsvText csv = write_csv(table, {.guard_formulas = !raw, .mark_unicode = !raw && may_mark_unicode});
  if (csv.guarded_cells > 0) {
    data.warn(
        fmt::format("Cells that start like a formula got an apostrophe before them: {} in all. "
                    "Add --raw for the exact text, and keep that file out of spreadsheets.",
                    csv.guarded_cells));
  }
  return std::move(csv.bytes);
}

std::string export_csv(Dataset& data) {
  return write_csv(results_table(data), {!data.request().raw, !data.request().raw}).bytes;
}

std::string export_xlsx(Dataset& data) {
  const Table results = results_table(data);
  const std::vector<ListedFlag> flags = list_open_flags(data);
  const std::vector<SetAside> set_aside = data.set_aside();
  return write_xlsx({results, open_flags_table(flags), set_aside_table(set_aside), codebook_table(results)});
}

std::string export_nda(Dataset& data) {
  const Table table = nda_table(data);
  return table.name + "\r\n" + csv_for_import(data, table, false);
}

std::string export_audit(Dataset& data) {
  if (!lets_all_through(data.request().filter)) {
    data.warn("The audit trail is always whole, so that its chain can be checked: the filters do not apply.");
  }
  std::vector<AuditEntry> entries;
  for_each_audit_entry(data.study(), [&](const AuditEntry& entry) { entries.push_back(entry); });
  return csv_for_import(data, audit_table(entries));
}

struct FormatWriter {
  ExportFormat format;
  std::string (*write)(Dataset&);
};

const std::vector<FormatWriter>& format_writers() {
  constexpr auto kCsv = "text/csv; charset=utf-8";
  constexpr auto kXlsx = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
  static const std::vector<FormatWriter> kWriters = {
      {{"csv", "csv", kCsv, "A row a form, a column an item"}, export_csv},
      {{"json", "json", "application/json", "Everything, for scripts"},
       [](Dataset& data) { return write_json(data); }},
      {{"xlsx", "xlsx", kXlsx, "Excel: results, open flags, pages set aside and a codebook", true},
       export_xlsx},
      {{"redcap", "csv", kCsv, "REDCap import file"},
       [](Dataset& data) { return csv_for_import(data, redcap_table(data)); }},
      {{"redcap-dictionary", "csv", kCsv, "REDCap data dictionary for that file"},
       [](Dataset& data) { return csv_for_import(data, redcap_dictionary(data)); }},
      {{"sdtm", "csv", kCsv, "CDISC SDTM, domain QS"},
       [](Dataset& data) { return csv_for_import(data, sdtm_table(data)); }},
      {{"xpt", "xpt", "application/x-sas-xport", "The same as SAS transport, version 5", true},
       [](Dataset& data) { return write_stat_file(sdtm_table(data), StatFormat::xpt); }},
      {{"sav", "sav", "application/x-spss-sav", "SPSS, with labels", true},
       [](Dataset& data) { return write_stat_file(results_table(data), StatFormat::sav); }},
      {{"dta", "dta", "application/x-stata-dta", "Stata 14 or later, with labels", true},
       [](Dataset& data) { return write_stat_file(results_table(data), StatFormat::dta); }},
      {{"nda", "csv", kCsv, "NIMH Data Archive, qids01"}, export_nda},
      {{"audit", "csv", kCsv, "Every decision: who, when, old and new value, and why"}, export_audit},
      {{"html", "html", "text/html; charset=utf-8", "A printable report for the morning after a run"},
       write_report},
  };
  return kWriters;
}

}  // namespace

const std::vector<ExportFormat>& export_formats() {
  static const std::vector<ExportFormat> kFormats = [] {
    std::vector<ExportFormat> formats;
    for (const FormatWriter& writer : format_writers()) formats.push_back(writer.format);
    return formats;
  }();
  return kFormats;
}

const ExportFormat* find_export_format(std::string_view name) {
  const auto found = std::ranges::find(export_formats(), name, &ExportFormat::name);
  return found == export_formats().end() ? nullptr : &*found;
}

Exported export_study(Study& study, const ExportRequest& request) {
  std::vector<std::string> names;
  for (const FormatWriter& writer : format_writers()) {
    names.push_back(writer.format.name);
    if (writer.format.name != request.format) continue;
    Dataset data(study, request);
    std::string bytes = writer.write(data);
    return {std::move(bytes), data.warnings()};
  }
  throw UsageError(
      fmt::format("There is no format \"{}\". Use {}.", printable(request.format), listed(names, "or")));
}

}  // namespace formtally
