#pragma once

#include <optional>
#include <string>
#include <vector>

#include "form/instrument.h"
#include "form/layout.h"
#include "form/template.h"

namespace formtally {

class JsonValue;

// Any form at all, described by where its options are.
struct FormFile {
  Template form;
  std::optional<Instrument> instrument;  // Made from its items, unless it names one.
  std::vector<LayoutPage> pages;         // Each 1 by 1, so that places are fractions of the page.
};

// Throws UsageError.
FormFile read_form_file(const JsonValue& file, const std::vector<Instrument>& instruments);

// The page's places, scaled to a page of this many millimetres.
LayoutPage scaled_to(LayoutPage page, double width, double height);

}  // namespace formtally
