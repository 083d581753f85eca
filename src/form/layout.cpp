#include "form/layout.h"

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "form/form_keys.h"

namespace formtally {
namespace {

// A thousandth of a millimetre keeps the text short, and the same on every machine.
double to_microns(double mm) { return std::round(mm * 1000) / 1000; }

nlohmann::ordered_json place_json(const Box& box) {
  return {to_microns(box.x), to_microns(box.y), to_microns(box.width), to_microns(box.height)};
}

nlohmann::ordered_json place_json(const ItemPlace& item) {
  auto options = nlohmann::ordered_json::array();
  for (const OptionPlace& option : item.options) {
    options.push_back(
        {{"value", option.value}, {"at", place_json(option.at)}, {"sentence", place_json(option.sentence)}});
  }
  return {{"id", item.id},
          {"multiple", item.multiple},
          {"heading", place_json(item.heading)},
          {"options", options},
          {"doubt", item.doubt}};
}

nlohmann::ordered_json place_json(const LayoutPage& page) {
  constexpr std::array kKinds{"checkbox", "number", "date", "text"};
  auto items = nlohmann::ordered_json::array();
  for (const ItemPlace& item : page.items) items.push_back(place_json(item));
  auto fields = nlohmann::ordered_json::array();
  for (const FieldPlace& field : page.fields) {
    fields.push_back(
        {{"name", field.name}, {"kind", kKinds.at(size_t(field.kind))}, {"at", place_json(field.at)}});
  }
  return {{"width", to_microns(page.width)},
          {"height", to_microns(page.height)},
          {"items", items},
          {"fields", fields}};
}

Box box_or_empty(const JsonValue& object, std::string_view key) {
  const auto found = object.find(key);
  return found ? read_box(*found) : Box{};
}

ItemPlace read_item_place(const JsonValue& value) {
  ItemPlace item{.id = value.at("id").name(),
                 .multiple = value.flag_or("multiple"),
                 .heading = box_or_empty(value, "heading"),
                 .doubt = value.text_or("doubt")};
  for (const JsonValue& option : value.at("options").list()) {
    item.options.push_back(
        {option.at("value").name(), read_box(option.at("at")), box_or_empty(option, "sentence")});
  }
  return item;
}

LayoutPage read_layout_page(const JsonValue& value) {
  LayoutPage page{value.at("width").number(), value.at("height").number()};
  for (const JsonValue& item : value.list_or_none("items")) page.items.push_back(read_item_place(item));
  for (const JsonValue& field : value.list_or_none("fields")) {
    page.fields.push_back(
        {field.at("name").name(), read_field_kind(field.at("kind")), read_box(field.at("at"))});
  }
  return page;
}

}  // namespace

Box markers_extent(const ItemPlace& item) {
  Box extent;
  for (const OptionPlace& option : item.options) extent = united(extent, option.at);
  return extent;
}

Box options_extent(const ItemPlace& item) {
  Box extent;
  for (const OptionPlace& option : item.options) extent = united(extent, united(option.at, option.sentence));
  return extent;
}

std::string layout_to_json(const Layout& layout) {
  auto pages = nlohmann::ordered_json::array();
  for (const LayoutPage& page : layout.pages) pages.push_back(place_json(page));
  return nlohmann::ordered_json{{"id", layout.id},
                                {"template", layout.template_id},
                                {"marking", layout.marking == Marking::circle ? "circle" : "checkbox"},
                                {"learned_from", layout.learned_from},
                                {"pages", pages}}
      .dump();
}

Layout layout_from_json(const std::string& text) {
  const JsonValue root = JsonValue::parse(text, "layout");
  Layout layout{root.at("id").text(), root.at("template").name(), read_marking(root.at("marking")),
                root.at("learned_from").integer()};
  for (const JsonValue& page : root.at("pages").list()) layout.pages.push_back(read_layout_page(page));
  return layout;
}

}  // namespace formtally
