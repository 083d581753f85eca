#include "form/form_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "form/form_keys.h"

namespace formtally {
namespace {

constexpr int kMostFormPages = 200;

// Fractions that were rounded may pass the page's edge by this much.
constexpr double kRoundingSlack = 0.001;

Box read_fractions(const JsonValue& value) {
  const Box box = read_box(value);
  if (box.empty()) value.refuse("must have a width and a height above 0");
  if (box.x < 0 || box.y < 0 || std::max(box.right(), box.bottom()) > 1 + kRoundingSlack) {
    value.refuse("lies off the page; give x, y, width and height as fractions of the page, from 0 to 1");
  }
  return box;
}

LayoutPage& page_named_by(const JsonValue& object, std::vector<LayoutPage>& pages) {
  const auto given = object.find("page");
  const int number = given ? given->integer() : 1;
  if (number < 1 || number > kMostFormPages)
    given->refuse(fmt::format("must be from 1 to {}", kMostFormPages));
  if (pages.size() < size_t(number)) pages.resize(number, LayoutPage{1, 1});
  return pages[number - 1];
}

// One mark would count for both of two options that share a place.
void refuse_shared_place(const JsonValue& value, const Box& at, const LayoutPage& page) {
  for (const ItemPlace& item : page.items) {
    for (const OptionPlace& option : item.options) {
      if (!option.at.contains(at.centre())) continue;
      value.refuse(fmt::format("is the place of option \"{}\" of item \"{}\"", option.value, item.id));
    }
  }
}

ItemSpec read_form_item(const JsonValue& value, LayoutPage& page) {
  value.allow_only({"id", "label", "page", "multiple", "optional", "options"});
  ItemSpec spec{.id = value.at("id").name(),
                .optional = value.flag_or("optional"),
                .multiple = value.flag_or("multiple")};
  spec.label = value.text_or("label", "Item " + spec.id);
  page.items.push_back({spec.id, spec.multiple});
  bool labelled = false;
  for (const JsonValue& option : value.at("options").list()) {
    option.allow_only({"value", "label", "at"});
    const OptionPlace place{option.at("value").name(), read_fractions(option.at("at"))};
    if (std::count(spec.values.begin(), spec.values.end(), place.value)) {
      option.at("value").refuse(fmt::format("\"{}\" is given twice", place.value));
    }
    refuse_shared_place(option.at("at"), place.at, page);
    page.items.back().options.push_back(place);
    spec.values.push_back(place.value);
    spec.value_labels.push_back(option.text_or("label", place.value));
    labelled = labelled || option.find("label");
  }
  if (spec.values.empty()) value.at("options").refuse("must hold at least one option");
  if (!labelled) spec.value_labels.clear();
  return spec;
}

void check_item_against(const Instrument& instrument, const ItemSpec& item, const JsonValue& value) {
  const ItemSpec* spec = instrument.find(item.id);
  if (!spec) value.at("id").refuse(fmt::format("{} has no item \"{}\"", instrument.id, item.id));
  if (!std::is_permutation(item.values.begin(), item.values.end(), spec->values.begin(),
                           spec->values.end())) {
    value.at("options").refuse(
        fmt::format("must have the values {}, as in {}", fmt::join(spec->values, ", "), instrument.id));
  }
  if (item.multiple != spec->multiple) {
    value.refuse(fmt::format("\"multiple\" must be {}, as in {}", spec->multiple, instrument.id));
  }
}

void read_form_field(const JsonValue& value, FormFile& form) {
  value.allow_only({"name", "label", "kind", "page", "at"});
  const FieldPlace place{value.at("name").name(), read_field_kind(value.at("kind")),
                         read_fractions(value.at("at"))};
  if (form.form.find_field(place.name))
    value.at("name").refuse(fmt::format("\"{}\" is given twice", place.name));
  form.form.fields.push_back({place.name, value.text_or("label", place.name), place.kind});
  page_named_by(value, form.pages).fields.push_back(place);
}

}  // namespace

FormFile read_form_file(const JsonValue& file, const std::vector<Instrument>& instruments) {
  file.allow_only({"name", "marking", "instrument", "items", "fields"});
  const std::string name = read_template_id(file.at("name"));
  const auto instrument_id = file.find("instrument");
  const Instrument* named = instrument_id ? &read_instrument_id(*instrument_id, instruments) : nullptr;
  FormFile form{{.id = name,
                 .name = name,
                 .instrument = named ? named->id : name,
                 .marking = read_marking(file.at("marking")),
                 .from_form_file = true}};

  Instrument own{.id = name, .name = name};
  for (const JsonValue& value : file.at("items").list()) {
    if (own.find(value.at("id").name()))
      value.at("id").refuse(fmt::format("\"{}\" is given twice", value.at("id").name()));
    own.items.push_back(read_form_item(value, page_named_by(value, form.pages)));
    if (named) check_item_against(*named, own.items.back(), value);
  }
  if (own.items.empty()) file.at("items").refuse("must hold at least one item");
  for (const ItemSpec& spec : (named ? *named : own).items) {
    if (!own.find(spec.id))
      file.at("items").refuse(fmt::format("item \"{}\" of {} is missing", spec.id, form.form.instrument));
  }
  if (!named) form.instrument = std::move(own);
  for (const JsonValue& value : file.list_or_none("fields")) read_form_field(value, form);
  return form;
}

LayoutPage scaled_to(LayoutPage page, double width, double height) {
  const double across = width / page.width;
  const double down = height / page.height;
  const auto scale = [&](Box& box) {
    box = {box.x * across, box.y * down, box.width * across, box.height * down};
  };
  for (ItemPlace& item : page.items) {
    scale(item.heading);
    for (OptionPlace& option : item.options) {
      scale(option.at);
      scale(option.sentence);
    }
  }
  for (FieldPlace& field : page.fields) scale(field.at);
  page.width = width;
  page.height = height;
  return page;
}

}  // namespace formtally
