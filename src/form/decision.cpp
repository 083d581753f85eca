#include "form/decision.h"

#include <algorithm>
#include <array>

namespace formtally {
namespace {

constexpr std::array<std::string_view, 9> kTargetNames{
    "item", "field", "identity", "flag", "exclusion", "alert", "spot_check", "placement", "layout"};

}  // namespace

std::string_view target_name(Target target) { return kTargetNames.at(static_cast<size_t>(target)); }

std::optional<Target> parse_target(std::string_view name) {
  const auto* found = std::ranges::find(kTargetNames, name);
  if (found == kTargetNames.end()) return std::nullopt;
  return static_cast<Target>(found - kTargetNames.begin());
}

}  // namespace formtally
