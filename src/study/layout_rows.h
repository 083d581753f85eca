#pragma once

#include <string_view>

#include "study/database.h"

namespace formtally {

// Makes the pages read through this layout, and the unrecognised ones, due to be read again.
// It needs a Transaction.
void note_layout_change(Database& db, std::string_view layout_id);

}  // namespace formtally
