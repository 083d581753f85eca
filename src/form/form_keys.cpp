#include "form/form_keys.h"

#include <fmt/format.h>

#include <algorithm>

namespace formtally {

Marking read_marking(const JsonValue& value) { return Marking(value.choice({"circle", "checkbox"})); }

FieldKind read_field_kind(const JsonValue& value) {
  return FieldKind(value.choice({"checkbox", "number", "date", "text"}));
}

Box read_box(const JsonValue& value) {
  const std::vector<JsonValue> numbers = value.list();
  if (numbers.size() != 4) value.refuse("must be four numbers: x, y, width and height");
  return {numbers[0].number(), numbers[1].number(), numbers[2].number(), numbers[3].number()};
}

std::string read_template_id(const JsonValue& value) {
  constexpr size_t kLongest = 100;
  std::string id = value.name();
  const auto unsafe = [](unsigned char c) { return c < ' ' || c == '/' || c == '\\'; };
  if (id.size() > kLongest || id.front() == '.' || std::any_of(id.begin(), id.end(), unsafe)) {
    value.refuse(fmt::format("must be at most {} bytes, with no slash, line break or leading dot", kLongest));
  }
  return id;
}

const Instrument& read_instrument_id(const JsonValue& value, const std::vector<Instrument>& instruments) {
  std::vector<std::string> known;
  for (const Instrument& instrument : instruments) {
    if (instrument.id == value.name()) return instrument;
    known.push_back(instrument.id);
  }
  value.refuse(
      fmt::format("there is no instrument \"{}\"; there are {}", value.name(), fmt::join(known, ", ")));
}

}  // namespace formtally
