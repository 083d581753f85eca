#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "form/stored_page.h"
#include "study/study.h"

namespace formtally {

// With its whole reading.
std::optional<StoredPage> find_page(Study& study, std::string_view page_id);

// Enough to decode a page again.
struct PageSource {
  PageRef ref;
  std::string original;
};

// These give pages file by file, in stack order, leaving out the pages of duplicate files.
std::vector<PageSource> pages_of_kind(Study& study, PageKind kind);
std::vector<PageSource> pages_of_layout(Study& study, std::string_view layout_id);
// Of the latest file filed from this path.
std::vector<PageSource> pages_of_path(Study& study, std::string_view path);

// The pages whose readings are out of date: unrecognised before the layouts last changed, read through a
// layout since changed or removed, or asked for below. Filing::replace_page takes a page off the list.
std::vector<PageSource> pages_to_reread(Study& study);
void request_reread_of_all(Study& study);
void request_reread(Study& study, const std::vector<std::string>& page_ids);

struct SetAsideFilter {
  std::string reason;  // Empty for all.
  int since_run = 0;
  int offset = 0;
  int limit = -1;
  bool with_excluded_forms = true;  // Their pages, as "excluded" or "duplicate".
};

// In stack order. With the forms that are not excluded, these account for every page exactly once.
std::vector<SetAside> list_set_aside(Study& study, const SetAsideFilter& filter = {});

}  // namespace formtally
