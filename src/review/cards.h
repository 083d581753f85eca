#pragma once

#include "review/call.h"

namespace formtally {

// A card is one question for a person, with the pictures and the choices that they need to answer it.

// For an item, a field or one of the form's own flags, whether or not it is flagged. Throws Refusal.
Json make_card(Call& call, const FormRecord& form, Target target, const std::string& key);

// For an item, with nothing that could give away how the machine read it.
Json make_blind_card(Call& call, const FormRecord& form, const std::string& item);

}  // namespace formtally
