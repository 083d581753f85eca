#pragma once

#include <optional>
#include <vector>

#include "form/form_record.h"

namespace formtally {

// A flag that shows both sides, if a subscore or the total that staff wrote cannot be what the answers give.
std::optional<Flag> check_staff_scores(const Instrument& instrument, const Score& computed,
                                       const std::vector<Field>& fields);

}  // namespace formtally
