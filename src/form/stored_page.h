#pragma once

#include <optional>
#include <string>
#include <vector>

#include "form/page_reading.h"

namespace formtally {

struct PageRef {
  std::string id;    // From the page's content. It outlives reading again, regrouping and its file's growth.
  std::string file;  // As shown to people. These are the name's own bytes, which may not be UTF-8.
  int page = 0;      // From 1 within its file; 0 stands for a whole file that is unreadable.

  bool operator==(const PageRef&) const = default;
};

// A page that is part of no form.
struct SetAside {
  PageRef page;
  std::string reason;  // blank, unrecognised, duplicate, unreadable, cover or excluded.
  std::string detail;
  int run = 0;  // That brought it in.
};

struct StoredPage {
  PageRef ref;
  std::string key;           // Equal for pages with the very same content.
  std::string original;      // The hash under which the study keeps its file.
  std::string path;          // Where that file was found, absolute.
  std::string name_pattern;  // Given for that file on the command line; else empty.
  int file_id = 0;           // Two files may have one name.
  int file_pages = 0;
  int round = 0;  // Rises in a folder each time that the scanner starts its file names over.
  // A person placed the page, or its whole file is a duplicate. It joins no form of this stack, but still
  // stands between its neighbours.
  bool elsewhere = false;
  std::optional<PageRef> same_as;  // An earlier page, anywhere in the study, with the same pen strokes.
  bool identical = false;          // And with the same key.
  PageReading reading;             // In a Stack, without its marks and fields.
};

// Pages that are grouped into forms together: those of one folder, in the order of round, name and page.
struct Stack {
  bool by_hand = false;  // Instead, the pages that a person put into exactly one form, in that order.
  std::vector<StoredPage> pages;
};

}  // namespace formtally
