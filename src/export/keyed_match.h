#pragma once

#include <map>
#include <string>

#include "base/date.h"
#include "export/keyed_table.h"

namespace formtally {

struct KeyedMatch {
  const FormRecord* form = nullptr;
  std::string why_not;
};

// Finds the one form that a keyed row speaks of. It never chooses between several.
class KeyedMatcher {
 public:
  KeyedMatcher(const Dataset& data, const KeyedTable& table);

  KeyedMatch match(const CsvRow& row) const;

 private:
  KeyedMatch match_among(FormList forms, const CsvRow& row) const;
  bool same_visit(const FormRecord& form, const std::string& visit) const;
  bool has_answers_for(const FormRecord& form, const CsvRow& row) const;

  const Dataset& data_;
  const KeyedColumns& columns_;
  DateOrder date_order_ = DateOrder::unknown;
  std::map<std::string, FormList> by_id_;
  std::map<std::string, FormList> by_subject_;
  std::map<std::string, FormList> by_file_;
};

}  // namespace formtally
