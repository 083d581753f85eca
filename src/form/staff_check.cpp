#include "form/staff_check.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace formtally {
namespace {

constexpr std::string_view kStaffTotalField = "score_total";

std::optional<int> staff_number(const std::vector<Field>& fields, std::string_view name) {
  const auto field =
      std::find_if(fields.begin(), fields.end(), [&](const Field& f) { return f.name == name; });
  if (field == fields.end() || !field->value) return std::nullopt;
  const std::string digits(trimmed(*field->value));
  return all_digits(digits) && digits.size() < 6 ? std::optional(std::stoi(digits)) : std::nullopt;
}

}  // namespace

std::optional<Flag> check_staff_scores(const Instrument& instrument, const Score& computed,
                                       const std::vector<Field>& fields) {
  if (instrument.domains.empty() || computed.domains.size() != instrument.domains.size()) return std::nullopt;
  std::vector<std::string> differences;
  const auto compare = [&](std::string_view label, std::string_view field, const Tally& tally) {
    const std::optional<int> written = staff_number(fields, field);
    if (!written || (*written >= tally.low && *written <= tally.high)) return;
    differences.push_back(fmt::format("{}: staff wrote {}, the answers give {}.", label, *written,
                                      tally.low == tally.high
                                          ? std::to_string(tally.low)
                                          : fmt::format("{} to {}", tally.low, tally.high)));
  };
  compare("Total", kStaffTotalField, computed.total);
  for (size_t i = 0; i < instrument.domains.size(); ++i) {
    compare(instrument.domains[i].label, instrument.domains[i].staff_field, computed.domains[i]);
  }
  if (differences.empty()) return std::nullopt;
  return Flag{std::string(flag_kind::kStaffTotal), fmt::format("{}", fmt::join(differences, " "))};
}

}  // namespace formtally
