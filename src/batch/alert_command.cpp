#include "batch/alert_command.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/process.h"
#include "base/text.h"
#include "batch/interrupt.h"

namespace formtally {
namespace {

// A command that hangs would otherwise hold up the night for its whole time limit at each alert.
constexpr int kMostTimeouts = 3;
constexpr size_t kLongestComplaint = 200;

std::string failure_of(const std::string& program, const ProcessResult& result) {
  const std::string_view said = trimmed(result.errors);
  const std::string_view last_line = said.substr(said.rfind('\n') + 1, kLongestComplaint);
  return printable(fmt::format("{} {}{}{}", program, result.outcome(), said.empty() ? "" : ": ", last_line));
}

nlohmann::ordered_json text_or_null(const std::string& text) {
  return text.empty() ? nlohmann::ordered_json() : nlohmann::ordered_json(valid_utf8(text));
}

}  // namespace

Deliveries deliver_alerts(Study& study, const std::function<bool(const Delivery&)>& is_due) {
  const AlertSettings& settings = study.settings().alerts;
  Deliveries deliveries;
  if (settings.command.empty()) return deliveries;
  int timeouts = 0;
  for (const Delivery& delivery : undelivered_alerts(study)) {
    if (is_due && !is_due(delivery)) continue;
    if (timeouts == kMostTimeouts) {
      ++deliveries.failed;
      continue;
    }
    nlohmann::ordered_json input = alert_json(delivery.alert, true);
    input["study"] = valid_utf8(study.folder().native());
    const ProcessResult result = run_process(
        settings.command,
        {.input = input.dump() + '\n', .seconds = settings.command_seconds, .stop = &interrupted()});
    if (result.ok()) {
      record_delivered(study, delivery);
      ++deliveries.made;
      continue;
    }
    stop_if_interrupted();
    timeouts += result.ending == Ending::timed_out ? 1 : 0;
    ++deliveries.failed;
    deliveries.cause = failure_of(settings.command.front(), result);
    record_delivery_failure(study, delivery, deliveries.cause);
  }
  return deliveries;
}

nlohmann::ordered_json alert_json(const Alert& alert, bool details) {
  nlohmann::ordered_json json{{"id", alert.id},
                              {"form", text_or_null(alert.form_id)},
                              {"item", alert.item},
                              {"urgent", alert.urgent}};
  if (!details) return json;
  json["value"] = text_or_null(alert.value.value_or(""));
  json["reason"] = alert.reason;
  json["subject"] = text_or_null(alert.subject);
  json["visit"] = text_or_null(alert.visit);
  json["file"] = valid_utf8(alert.page.file);
  json["page"] = alert.page.page;
  return json;
}

}  // namespace formtally
