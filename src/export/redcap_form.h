#pragma once

#include <string>
#include <vector>

#include "export/form_columns.h"

namespace formtally {

// One row of the dictionary, and the data columns that fill it: one, or one for each option of a checkbox.
struct RedcapField {
  std::string name;
  std::string label;
  std::string type;
  std::string choices;
  std::string validation;
  std::string highest;
  std::string question;
  FormColumns columns;
};

// One instrument as a REDCap form.
struct RedcapForm {
  const Instrument* instrument = nullptr;
  std::string name;
  std::vector<RedcapField> fields;
};

// The import file and the dictionary are both made from these, so they always agree. Throws UsageError.
std::vector<RedcapForm> redcap_forms(const Dataset& data, const std::vector<const Instrument*>& instruments);

}  // namespace formtally
