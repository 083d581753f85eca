#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "form/instrument.h"
#include "form/layout.h"

namespace formtally {

class JsonValue;

// How one item is told from the others on paper.
struct ItemCue {
  std::string id;
  std::vector<std::string> headings;  // Short labels, any of which may follow the item's number.
  std::vector<std::string> words;     // Words that its heading or options use, whatever the heading says.
};

enum class FieldSide { after, before, either };

// A write-in field: the box or line that is printed beside one of its labels.
struct FieldSpec {
  std::string name;
  std::string label;  // For people.
  FieldKind kind = FieldKind::text;
  std::vector<std::string> beside;
  FieldSide side = FieldSide::after;  // Of the label.
};

// One variant of an instrument's form. It holds no coordinates: those belong to a printing's Layout.
struct Template {
  std::string id;
  std::string name;
  std::string instrument;
  Marking marking = Marking::circle;  // The usual one. A layout has its own.
  bool general = false;               // Takes a printing of its instrument that no other template claims.
  bool from_form_file = false;        // Has no cues, so it is never recognised, only enrolled.
  std::vector<std::string> titles;    // One of which a printing must bear.
  std::vector<std::string> cues;      // Phrases that speak for this variant against its siblings.
  std::vector<std::string> against;   // Phrases that only some other questionnaire prints.
  std::vector<ItemCue> items;         // In the instrument's order.
  std::vector<FieldSpec> fields;

  const FieldSpec* find_field(std::string_view field_name) const;
};

// Reads a variant file and checks it against the instrument that it names. Throws UsageError.
Template read_template(const JsonValue& file, const std::vector<Instrument>& instruments);

}  // namespace formtally
