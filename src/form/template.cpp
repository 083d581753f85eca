#include "form/template.h"

#include <fmt/format.h>

#include <algorithm>

#include "form/form_keys.h"

namespace formtally {
namespace {

// Phrases are compared by their letters and digits alone, so one without any would be found everywhere.
std::vector<std::string> read_phrases(const JsonValue& object, std::string_view key) {
  std::vector<std::string> phrases;
  for (const JsonValue& value : object.list_or_none(key)) {
    const std::string& phrase = phrases.emplace_back(value.name());
    if (std::none_of(phrase.begin(), phrase.end(), [](unsigned char c) { return std::isalnum(c); })) {
      value.refuse("must hold a letter from A to Z or a digit");
    }
  }
  return phrases;
}

std::vector<ItemCue> read_item_cues(const JsonValue& list, const Instrument& instrument) {
  std::vector<ItemCue> cues(instrument.items.size());
  for (const JsonValue& value : list.list()) {
    value.allow_only({"id", "headings", "words"});
    const std::string id = value.at("id").name();
    const ItemSpec* spec = instrument.find(id);
    if (!spec) value.at("id").refuse(fmt::format("{} has no item \"{}\"", instrument.id, id));
    ItemCue& cue = cues[spec - instrument.items.data()];
    if (!cue.id.empty()) value.at("id").refuse(fmt::format("item \"{}\" is given twice", id));
    cue = {id, read_phrases(value, "headings"), read_phrases(value, "words")};
    if (cue.headings.empty()) value.at("headings").refuse("must hold at least one heading");
  }
  for (size_t i = 0; i < cues.size(); ++i) {
    if (cues[i].id.empty())
      list.refuse(fmt::format("item \"{}\" of {} is missing", instrument.items[i].id, instrument.id));
  }
  return cues;
}

FieldSpec read_field_spec(const JsonValue& value) {
  value.allow_only({"name", "label", "kind", "beside", "side"});
  FieldSpec field{.name = value.at("name").name(),
                  .kind = read_field_kind(value.at("kind")),
                  .beside = read_phrases(value, "beside")};
  field.label = value.text_or("label", field.name);
  if (field.beside.empty()) value.at("beside").refuse("must hold at least one label");
  if (const auto side = value.find("side"))
    field.side = FieldSide(side->choice({"after", "before", "either"}));
  return field;
}

}  // namespace

const FieldSpec* Template::find_field(std::string_view field_name) const {
  const auto found = std::find_if(fields.begin(), fields.end(),
                                  [&](const FieldSpec& field) { return field.name == field_name; });
  return found == fields.end() ? nullptr : &*found;
}

Template read_template(const JsonValue& file, const std::vector<Instrument>& instruments) {
  file.allow_only(
      {"id", "name", "instrument", "marking", "general", "titles", "cues", "against", "items", "fields"});
  const Instrument& instrument = read_instrument_id(file.at("instrument"), instruments);
  Template form{.id = read_template_id(file.at("id")),
                .instrument = instrument.id,
                .marking = read_marking(file.at("marking")),
                .general = file.flag_or("general"),
                .titles = read_phrases(file, "titles"),
                .cues = read_phrases(file, "cues"),
                .against = read_phrases(file, "against"),
                .items = read_item_cues(file.at("items"), instrument)};
  form.name = file.text_or("name", form.id);
  if (!form.general && form.titles.empty()) file.at("titles").refuse("must hold at least one title");
  for (const JsonValue& value : file.list_or_none("fields")) {
    FieldSpec field = read_field_spec(value);
    if (form.find_field(field.name))
      value.at("name").refuse(fmt::format("\"{}\" is given twice", field.name));
    form.fields.push_back(std::move(field));
  }
  return form;
}

}  // namespace formtally
