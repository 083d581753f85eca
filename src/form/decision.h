#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace formtally {

// What a decision is about. The comments give its key, and then its values.
enum class Target {
  item,        // The item's id. Options; none for unanswered.
  field,       // The field's name. One text; none for empty.
  identity,    // "subject", "visit" or "date". One text; none for unknown.
  flag,        // The kind of one of the form's own flags, which is accepted as it stands. None.
  exclusion,   // No key. "excluded" or "duplicate"; none to count the form again.
  alert,       // No key. None: it is acknowledged.
  spot_check,  // The item's id. The options keyed blind.
  placement,   // Made by study/arrange.h alone.
  layout,      // Made by study/layouts.h alone.
};

std::string_view target_name(Target target);
std::optional<Target> parse_target(std::string_view name);

struct Decision {
  Target target = Target::item;
  std::string key;
  std::vector<std::string> values;
  bool cannot_tell = false;  // For an item.
};

// Who makes a change, and why.
struct Signature {
  std::string who;
  std::string reason;
  // The FormRecord::revision that they saw. If the same thing was decided since, the change is a Conflict.
  std::optional<std::int64_t> seen;
};

struct AuditEntry {
  std::int64_t number = 0;  // From 1, without gaps.
  std::string at;           // UTC, ISO 8601.
  std::string who;
  std::string
      action;  // A target's name, or split, join, move, replace, set_aside, key_by_hand, undo, account.
  std::string form_id;
  std::string key;
  std::string old_value;
  std::string new_value;
  std::string reason;
  std::int64_t undoes = 0;
  std::string effects;  // A hash of the stored decisions that it made.
  std::string previous_hash;
  std::string hash;
  std::int64_t undone_by = 0;  // Not hashed: it is found from the later entries.
};

}  // namespace formtally
