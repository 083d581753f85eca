#pragma once

#include <string>

#include "base/text.h"
#include "form/stored_page.h"

namespace formtally {

// As a flag's reason names a page: "page 3 of box4/stack.pdf".
inline std::string page_name(const PageRef& page) {
  return "page " + std::to_string(page.page) + " of " + printable(page.file);
}

}  // namespace formtally
