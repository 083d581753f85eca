#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "form/layout.h"
#include "specimen/paper.h"

namespace formtally::specimen {

// The template ids of the five variants.
const std::vector<std::string>& variants();

// "qids-reworded", "qids-tick-lines" and "ids-reworded": the instrument's items, but none of the variants.
const std::vector<std::string>& off_variants();

// "letter", "other-survey" and "lookalike" (sixteen items in the same shape): never to be read as a form.
const std::vector<std::string>& foreign_sheets();

// How one site typed the form. Lengths are in millimetres.
struct Style {
  std::string font = "Liberation Sans";
  double points = 10;
  double leading = 1.3;     // Line pitch over type size.
  double option_gap = 0.8;  // Added between options.
  double item_gap = 3.5;
  double margin = 19;
  double indent = 6;    // From the heading to the option's digit or box.
  double text_gap = 5;  // From the digit or box to its sentence.
  double box_size = 3.2;
  double page_width = 215.9;
  double page_height = 279.4;
  int columns = 1;
  bool side_by_side = true;  // Either/or pairs share a row, in the variants that print them so.
  bool bold_headings = true;
  bool shaded_headings = false;
  bool framed = false;
  bool usual_breaks = true;  // Pages start at the items where the variant usually starts them.
  bool split_items = false;  // An item's options may run over a page or column break.
  double wordiness = 0.2;    // The share of sentences that get a long ending.
  uint64_t wording = 0;      // Chooses which.
};

Style random_style(uint64_t seed);

// A piece of print: text that starts on its baseline at the box's corner, a filled box or an outline.
struct Print {
  enum class Kind { text, fill, outline };
  Kind kind = Kind::text;
  Box box;
  std::string text;
  double points = 0;
  bool bold = false;
  double grey = 0;  // 0 is black, 1 white.
};

struct Printing {
  std::string name;  // What was passed to typeset.
  Style style;
  Layout layout;  // The truth about where everything is.
  std::vector<std::vector<Print>> pages;
};

// Sets a variant, off-variant or foreign sheet in type. Throws UsageError for any other name.
Printing typeset(const std::string& name, const Style& style = {});

// A clean, grey page, counted from 0.
Paper print_page(const Printing& printing, size_t page, double dpi);

// The bytes of a PDF of all the blank pages.
std::string blank_pdf(const Printing& printing);

}  // namespace formtally::specimen
