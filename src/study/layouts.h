#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "form/decision.h"
#include "form/layout.h"
#include "study/study.h"

namespace formtally {

struct StoredLayout {
  Layout layout;        // With a person's latest edit, if any.
  bool edited = false;  // The machine should not replace such a layout.
};

struct LayoutSet {
  std::int64_t version = 0;           // Rises with every change.
  std::vector<StoredLayout> layouts;  // By id.
};

LayoutSet load_layouts(Study& study);
std::int64_t layouts_version(Study& study);

// The bytes that save_layout was given for this page, counted from 0.
std::string layout_picture(Study& study, std::string_view layout_id, int page);
int count_layout_forms(Study& study, std::string_view layout_id);

// Each of these leaves the pages that it may affect in pages_to_reread.

// Adds a layout, or replaces the one with its id, with one encoded picture a page. Returns false if the study
// has just this already.
bool save_layout(Study& study, const Layout& layout, const std::vector<std::string>& pictures);
void remove_layout(Study& study, std::string_view layout_id);
// A person's correction of where the options and fields are.
AuditEntry edit_layout(Study& study, const Layout& layout, const Signature& by);

}  // namespace formtally
