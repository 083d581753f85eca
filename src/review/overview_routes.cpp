#include <fmt/core.h>

#include <random>

#include "base/statistics.h"
#include "base/text.h"
#include "export/export.h"
#include "form/catalog.h"
#include "intake/pictures.h"
#include "review/cards.h"
#include "review/views.h"
#include "study/alerts.h"
#include "study/audit.h"
#include "study/overview.h"
#include "study/spot_check.h"

namespace formtally {
namespace {

constexpr int kLatestEntries = 15;
constexpr int kSpotCheckRound = 30;        // About a minute's keying.
constexpr size_t kLongestWarnings = 8000;  // They travel in a header.
constexpr double kReportCropDpi = 120;

Reply get_summary(Call& call) {
  const Snapshot snapshot(call.study);
  const Overview counts = overview(call.study);
  const std::vector<Alert> alerts = open_alerts(call.study, 1);
  const Chore::State rereading = call.workspace.rereading.state();
  return json_reply({{"files", counts.files},
                     {"pages", counts.pages},
                     {"forms", counts.forms},
                     {"complete", counts.complete},
                     {"incomplete", counts.incomplete},
                     {"review", counts.review},
                     {"excluded", counts.excluded},
                     {"open_flags", counts.open_flags},
                     {"open_alerts", counts.open_alerts},
                     {"urgent_alerts", counts.urgent_alerts},
                     {"first_alert", alerts.empty() ? Json() : view_of(alerts.front())},
                     {"flags_by_kind", counts.flags_by_kind},
                     {"set_aside", counts.set_aside},
                     {"by_template", counts.by_template},
                     {"alert_command_failure", call.workspace.alerting.state().outcome},
                     {"rereading",
                      {{"running", rereading.running},
                       {"share", rereading.share},
                       {"outcome", rereading.outcome},
                       {"failed", rereading.failed}}}});
}

Json spreads_view(Study& study) {
  Json spreads = Json::array();
  for (const auto& [id, forms_by_total] : spread_of_totals(study)) {
    const Instrument* instrument = study.catalog().find_instrument(id);
    if (!instrument || instrument->domains.empty()) continue;
    std::vector<int> counts(highest_total(*instrument) + 1);
    for (const auto& [total, forms] : forms_by_total) {
      if (total >= 0 && total < std::ssize(counts)) counts[total] = forms;
    }
    Json bands = Json::array();
    for (const SeverityBand& band : instrument->bands) {
      bands.push_back({{"name", band.name}, {"from", band.from}, {"to", band.to}});
    }
    spreads.push_back({{"name", instrument->name}, {"counts", counts}, {"bands", bands}});
  }
  return spreads;
}

Reply get_overview(Call& call) {
  const Snapshot snapshot(call.study);
  const SpotTally tally = spot_check_tally(call.study);
  const Interval bounds = binomial_interval(tally.disagreed - tally.keying_slips, tally.checked);
  Json view = {{"spreads", spreads_view(call.study)},
               {"spot_check",
                {{"checked", tally.checked},
                 {"disagreed", tally.disagreed},
                 {"keying_slips", tally.keying_slips},
                 {"low", bounds.low},
                 {"high", bounds.high}}},
               {"latest", Json::array()}};
  for (const AuditEntry& entry : latest_audit_entries(call.study, kLatestEntries)) {
    view["latest"].push_back(view_of(entry));
  }
  for (const ExportFormat& format : export_formats()) {
    view["formats"].push_back({{"name", format.name}, {"summary", format.summary}});
  }
  for (const Instrument& instrument : call.study.catalog().instruments()) {
    view["instruments"].push_back({{"id", instrument.id}, {"name", instrument.name}});
  }
  return json_reply(view);
}

Reply get_spot_check(Call& call) {
  Json cards = Json::array();
  for (const SpotSample& sample : draw_spot_checks(call.study, kSpotCheckRound, std::random_device()())) {
    cards.push_back(make_blind_card(call, call.form(sample.form_id), sample.item));
  }
  return json_reply({{"cards", cards}});
}

std::string warnings_header(const std::vector<std::string>& warnings) {
  std::string text;
  for (const std::string& warning : warnings) text += (text.empty() ? "" : "\n") + valid_utf8(warning);
  if (text.size() > kLongestWarnings) {
    text = valid_utf8(text.substr(0, kLongestWarnings)) + "...\n\"formtally export\" prints the rest.";
  }
  return percent_encoded(text);
}

Reply get_export(Call& call) {
  ExportRequest request{.format = call.request.parameter("format"),
                        .filter = {.instrument_id = call.request.parameter("instrument")},
                        .skip_unusable = call.request.query.contains("skip_unusable")};
  const ExportFormat* format = find_export_format(request.format);
  if (!format) throw Refusal(400, fmt::format("There is no format \"{}\".", request.format));
  if (const std::string name = call.request.parameter("status"); !name.empty()) {
    const auto status = parse_status(name);
    if (!status) throw Refusal(400, "\"status\" must be review, incomplete or complete.");
    request.filter.statuses = {*status};
  }
  request.crop = [&](const FormRecord& form, const std::string& item) {
    const auto crop = call.workspace.pictures.item(call.study, form, item, kReportCropDpi);
    return crop ? encode_jpeg(crop->picture) : "";
  };
  Exported exported = export_study(call.study, request);
  const std::string stem = format->name == format->extension ? "results" : format->name;
  return {200,
          format->mime,
          std::move(exported.bytes),
          {{"Content-Disposition",
            fmt::format("attachment; filename=\"formtally-{}.{}\"", stem, format->extension)},
           {"Formtally-Warnings", warnings_header(exported.warnings)}}};
}

}  // namespace

std::vector<Route> overview_routes() {
  return {{Verb::get, "/api/summary", get_summary},
          {Verb::get, "/api/overview", get_overview},
          {Verb::get, "/api/spot-check", get_spot_check},
          {Verb::get, "/api/export", get_export}};
}

}  // namespace formtally
