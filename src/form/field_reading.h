#pragma once

#include <optional>
#include <string>

namespace formtally {

// What the machine made of one write-in field.
struct FieldReading {
  std::string name;
  bool filled = false;
  std::optional<std::string> value;       // Only when sure. "true" or "false" for a box, ISO 8601 for a date.
  std::optional<std::string> suggestion;  // For a person to confirm.
};

}  // namespace formtally
