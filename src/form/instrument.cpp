#include "form/instrument.h"

#include <algorithm>

namespace formtally {

const ItemSpec* Instrument::find(std::string_view item_id) const {
  const auto found = std::ranges::find(items, item_id, &ItemSpec::id);
  return found == items.end() ? nullptr : &*found;
}

const ItemSpec* Instrument::partner(std::string_view item_id) const {
  for (const auto& [first, second] : pairs) {
    if (first == item_id) return find(second);
    if (second == item_id) return find(first);
  }
  return nullptr;
}

bool Instrument::scores(std::string_view item_id) const {
  return std::ranges::any_of(
      domains, [&](const Domain& domain) { return std::ranges::count(domain.items, item_id) > 0; });
}

}  // namespace formtally
