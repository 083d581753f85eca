#pragma once

#include <string>
#include <vector>

#include "reconcile/file_links.h"
#include "reconcile/group.h"

namespace formtally {

// Whom one source gives a page to, in a spelling that can be compared. What it does not say is empty.
struct Owner {
  std::string subject;
  std::string visit;
  std::string date;

  bool contradicts(const Owner& other) const;
  // Takes from `other` what this one lacks.
  void complete_from(const Owner& other);
};

// A page that has a say in the grouping, which a blank one has not.
struct Leaf {
  size_t page = 0;  // In Stack::pages.
  PageKind kind = PageKind::form;
  const Layout* layout = nullptr;  // For a form's page alone, like the next two.
  int position = 0;
  std::string ink;  // Equal for two scans of one sheet.
  Link link;        // From the leaf before.
  Owner by_name;    // The file's name.
  Owner on_paper;   // Its stickers, or a cover's code.
  bool opens_file = false;
  bool closes_file = false;
  bool among_covers = false;  // The forms around it have cover sheets.

  bool has_items() const { return layout != nullptr && !layout->pages[position].items.empty(); }
  Owner owner() const;
};

// The layout that a page was read through; null if it is no form's page or the layout is gone.
const Layout* layout_of(const StoredPage& page, const LayoutsById& layouts);

std::vector<Leaf> leaves_of(const Stack& stack, const LayoutsById& layouts, const IdRules& ids);

}  // namespace formtally
