#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "form/settings.h"

namespace formtally {

// One subject, or one visit of a subject. What the roster does not say is empty.
struct RosterRow {
  int line = 0;
  std::string subject;
  std::string visit;
  std::string date;  // Of the visit; ISO 8601, like the next.
  std::string birth_date;
  std::string subject_key;                     // NDA's GUID.
  std::string sex;                             // As written.
  std::string age_months;                      // From a column such as interview_age, as written.
  std::map<std::string, std::string> columns;  // Every cell as written, by heading_key.
};

// Who is in the study, and at which visits. Ids and visits match whatever their case.
class Roster {
 public:
  // No rows if the settings name no roster. Both throw UsageError with the file, the line and the cause.
  static Roster load(const IdentitySettings& settings);
  static Roster parse(std::string_view bytes, std::string_view name, const IdentitySettings& settings);

  const std::vector<RosterRow>& rows() const { return rows_; }
  std::vector<const RosterRow*> rows_of(std::string_view subject) const;

  // The row of this visit, with the subject's key, sex and birth date filled in from their other rows.
  // For a visit that is not listed, just those. Nothing for a subject who is not on the roster.
  std::optional<RosterRow> find(std::string_view subject, std::string_view visit) const;

 private:
  void add(RosterRow row, std::string_view name);

  std::vector<RosterRow> rows_;
  std::map<std::string, std::vector<size_t>> by_subject_;
};

// A visit without case, spaces and underscores: "Week 4" and week_4 are one visit. A hyphen may be a minus.
std::string visit_key(std::string_view visit);

}  // namespace formtally
