#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace formtally {

struct Verification {
  int originals = 0;
  int forms = 0;
  std::int64_t audit_entries = 0;
  std::string audit_head;           // The last entry's hash, to be noted outside the study.
  std::vector<std::string> damage;  // In plain words; none for a sound study.
};

// Checks the database, the originals and the audit trail, and changes nothing. The trail must hold
// `known_head`, if one is given. A database too damaged to open is a finding, not an error.
Verification verify_study(const std::filesystem::path& folder, std::string_view known_head = {});

}  // namespace formtally
