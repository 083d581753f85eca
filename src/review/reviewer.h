#pragma once

#include <string>

namespace formtally {

// The name of the operating system's user, or "uid 1234" for one who has none.
std::string system_user();

// Who goes into the audit trail of a study with no accounts. Nobody has checked a name that was merely
// typed, so the system's user stands beside it: "manager1 (login site4)". Throws UsageError.
std::string reviewer_name(const std::string& typed, const std::string& login);

}  // namespace formtally
