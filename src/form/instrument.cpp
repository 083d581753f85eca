#include "form/instrument.h"

#include <algorithm>

namespace formtally {

const ItemSpec* Instrument::find(std::string_view item_id) const {
  const auto found = std::ranges::find(items, item_id, &ItemSpec::id);
  return found == items.end() ? nullptr : &*found;
}

}  // namespace formtally
