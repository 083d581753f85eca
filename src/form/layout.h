#pragma once

#include <string>
#include <vector>

#include "form/geometry.h"

namespace formtally {

enum class Marking { circle, checkbox };

struct OptionPlace {
  std::string value;
  Box at;        // The printed digit, letter, box or tick line, tight around its ink.
  Box sentence;  // All lines of the option's own text; empty where that is not known.
};

struct ItemPlace {
  std::string id;
  bool multiple = false;
  Box heading;  // Empty where that is not known.
  std::vector<OptionPlace> options;
  std::string doubt;  // Why a learned layout is unsure of this item, which flags it on every form.
};

// Around its digits or boxes; and around those with their sentences.
Box markers_extent(const ItemPlace& item);
Box options_extent(const ItemPlace& item);

enum class FieldKind { checkbox, number, date, text };

struct FieldPlace {
  std::string name;
  FieldKind kind = FieldKind::text;
  Box at;  // The printed box, or the writing space with the printed line as its bottom edge.
};

struct LayoutPage {
  double width = 0;
  double height = 0;
  std::vector<ItemPlace> items;  // An item broken over two pages is on both, each with its own options.
  std::vector<FieldPlace> fields;
};

// All that so many filled copies can have in common is a little ink on a popular digit or box.
constexpr int kFewestCopiesToTrust = 4;

// One printing of a template. Each page has a clean, upright grey picture, kept beside it in the
// study, that spans exactly the page's width and height.
struct Layout {
  std::string id;  // From its content when first made, so the same on every machine.
  std::string template_id;
  Marking marking = Marking::circle;
  int learned_from = 0;  // Filled copies behind its least seen page; 0 when made from a real blank.
  std::vector<LayoutPage> pages;
};

std::string layout_to_json(const Layout& layout);
Layout layout_from_json(const std::string& text);

}  // namespace formtally
