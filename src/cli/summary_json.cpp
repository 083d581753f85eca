#include <nlohmann/json.hpp>

#include "base/text.h"
#include "cli/summary.h"

namespace formtally {
namespace {

using SummaryJson = nlohmann::ordered_json;

SummaryJson open_alerts_json(const std::vector<Alert>& alerts, bool details) {
  SummaryJson list = SummaryJson::array();
  for (const Alert& alert : alerts) list.push_back(alert_json(alert, details));
  return list;
}

SummaryJson overview_json(const Overview& counts) {
  return {{"files", counts.files},
          {"pages", counts.pages},
          {"pages_waiting", counts.pages_waiting},
          {"forms", counts.forms},
          {"complete", counts.complete},
          {"incomplete", counts.incomplete},
          {"review", counts.review},
          {"excluded", counts.excluded},
          {"by_template", counts.by_template},
          {"open_flags", counts.open_flags},
          {"flags_by_kind", counts.flags_by_kind},
          {"set_aside", counts.set_aside}};
}

SummaryJson pages_aside_json(const std::vector<SetAside>& pages) {
  SummaryJson list = SummaryJson::array();
  for (const SetAside& page : pages) {
    list.push_back({{"file", valid_utf8(page.page.file)},
                    {"page", page.page.page > 0 ? SummaryJson(page.page.page) : SummaryJson()},
                    {"reason", page.reason},
                    {"detail", valid_utf8(page.detail)}});
  }
  return list;
}

SummaryJson optional_text(const std::string& text) {
  return text.empty() ? SummaryJson() : SummaryJson(valid_utf8(text));
}

}  // namespace

std::string summary_json(const ScanReport& report, bool details,
                         const std::map<std::string, double>& seconds) {
  SummaryJson left = SummaryJson::array();
  for (const std::string& name : report.left) left.push_back(valid_utf8(name));
  SummaryJson learned = SummaryJson::array();
  for (const Lesson& lesson : report.lessons)
    learned.push_back(
        {{"template", lesson.template_id}, {"text", lesson.text}, {"picture", lesson.picture.string()}});
  SummaryJson json{{"alerts", open_alerts_json(report.alerts, details)},
                   {"alert_command",
                    {{"delivered", report.deliveries.made},
                     {"undelivered", report.deliveries.failed},
                     {"failure", optional_text(report.deliveries.cause)}}},
                   {"run", report.run > 0 ? SummaryJson(report.run) : SummaryJson()},
                   {"files",
                    {{"new", report.files.added},
                     {"grown", report.files.grown},
                     {"duplicate", report.files.duplicate},
                     {"unchanged", report.files.unchanged},
                     {"passed_over", report.clutter}}},
                   {"pages_read", report.files.pages_read},
                   {"pages_read_again", report.reread.pages},
                   {"unreadable", pages_aside_json(report.unreadable)},
                   {"not_read_again", report.reread.problems},
                   {"left", left},
                   {"learned", learned},
                   {"changes", overview_json(report.changes)},
                   {"study", overview_json(report.whole)}};
  if (!seconds.empty()) json["cpu_seconds"] = seconds;
  return json.dump() + '\n';
}

std::string status_json(const Status& status) {
  SummaryJson last_run;
  if (const std::optional<Run>& run = status.last_run) {
    last_run = {
        {"number", run->number}, {"started", run->started}, {"finished", optional_text(run->finished)}};
  }
  const SummaryJson json{
      {"alerts", open_alerts_json(status.alerts, true)},
      {"alert_command",
       {{"undelivered", status.undelivered}, {"failure", optional_text(status.delivery_failure)}}},
      {"study", overview_json(status.counts)},
      {"set_aside", pages_aside_json(status.set_aside)},
      {"last_run", last_run}};
  return json.dump() + '\n';
}

}  // namespace formtally
