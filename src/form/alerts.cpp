#include "form/alerts.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "form/score.h"

namespace formtally {
namespace {

std::optional<int> gravest_of(const std::vector<std::string>& values) {
  std::optional<int> gravest;
  for (const std::string& value : values) {
    int level = 0;
    if (std::from_chars(value.data(), value.data() + value.size(), level).ec != std::errc()) continue;
    gravest = std::max(gravest.value_or(level), level);
  }
  return gravest;
}

}  // namespace

std::optional<SafetyConcern> safety_concern(const Instrument& instrument, const Answers& answers,
                                            const AlertSettings& settings, bool not_performed) {
  const ItemSpec* item = instrument.find(instrument.safety_item);
  if (item == nullptr) return std::nullopt;
  const auto found = answers.find(item->id);
  const Answer answer = found == answers.end() ? Answer{} : found->second;
  const auto concern = [&](bool urgent, std::optional<std::string> value, const std::string& what) {
    return SafetyConcern{urgent, std::move(value),
                         fmt::format("Item {} ({}) {}.", item->id, item->label, what)};
  };
  const int threshold = std::min(settings.alert_at, settings.urgent_at);

  if (const auto level = gravest_of(answer.values)) {
    if (*level < threshold) return std::nullopt;
    return concern(*level >= settings.urgent_at, std::to_string(*level),
                   fmt::format("is answered {}", *level));
  }
  // A likely answer counts in full: the wait for a reviewer must not make an alert milder.
  if (const auto likely = gravest_of(answer.suggestion); likely && *likely >= threshold) {
    return concern(*likely >= settings.urgent_at, {}, fmt::format("awaits review and may be {}", *likely));
  }
  if (!settings.when_unclear) return std::nullopt;
  switch (presence(instrument, answers, item->id)) {
    case Presence::awaiting_review:
      return concern(false, {}, "has no clear answer and awaits review");
    case Presence::cannot_tell:
      return concern(false, {}, "could not be read by a reviewer");
    default:
      return not_performed ? std::nullopt : std::optional(concern(false, {}, "is unanswered"));
  }
}

}  // namespace formtally
