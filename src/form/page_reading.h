#pragma once

#include <string>
#include <vector>

#include "form/field_reading.h"
#include "form/marks.h"
#include "form/sighting.h"

namespace formtally {

enum class PageKind { form, cover, blank, unrecognised, unreadable };

// All that is taken from one page's pixels. It depends on nothing but those pixels, the layouts and
// the settings.
struct PageReading {
  PageKind kind = PageKind::unrecognised;
  std::string detail;  // In plain words, why a page is not part of a form.
  std::string layout_id;
  int layout_page = 0;  // From 0.
  PageMarks marks;
  std::vector<FieldReading> fields;
  std::vector<Sighting> sightings;
};

}  // namespace formtally
