#pragma once

#include <vector>

#include "form/template.h"
#include "learn/headings.h"

namespace formtally {

// A page with no items and this many fields is a score sheet. One or two labels are found on any form.
constexpr size_t kFieldsOfAScoreSheet = 4;

struct PlacedField {
  size_t field = 0;  // Its index in the template.
  size_t page = 0;
  FieldPlace place;
};

// The fields that were found, in the template's order. `options` are each page's markers, which are no field.
std::vector<PlacedField> place_fields(const std::vector<FieldSpec>& fields, const PrintedPages& pages,
                                      const std::vector<std::vector<Box>>& options = {});

}  // namespace formtally
