#include "export/redcap.h"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <tuple>

#include "export/redcap_form.h"
#include "export/usable_forms.h"

namespace formtally {
namespace {

// What makes a row of the import file unique. The last two are empty unless forms repeat.
struct RedcapKey {
  std::string record;
  std::string event;
  std::string instrument;
  std::string instance;

  bool operator<(const RedcapKey& other) const {
    return std::tie(record, event, instrument, instance) <
           std::tie(other.record, other.event, other.instrument, other.instance);
  }
};

struct RedcapRows {
  std::vector<RedcapKey> keys;
  std::map<std::string, FormList> forms;  // By instrument id: each row's form, or null.
};

std::string redcap_event(const Dataset& data, const FormRecord& form) {
  const auto found = data.settings().events.find(form.visit);
  return found == data.settings().events.end() ? "" : found->second;
}

struct RedcapInstances {
  std::map<const FormRecord*, int> numbers;
  std::map<const FormRecord*, int>
      sharing;  // The forms that count at this one's record, event and instrument.
};

RedcapInstances number_instances(const Dataset& data) {
  std::map<RedcapKey, FormList> places;
  for (const FormRecord* form : in_order_of_arrival(data)) {
    const RedcapKey place{subject_key(data, *form), redcap_event(data, *form), form->instrument_id};
    if (!place.record.empty()) places[place].push_back(form);
  }
  RedcapInstances instances;
  for (const auto& [place, forms] : places) {
    const int counting =
        std::ranges::count_if(forms, [](const FormRecord* form) { return form->excluded.empty(); });
    int number = 0;
    for (const FormRecord* form : forms) {
      instances.numbers[form] = ++number;
      instances.sharing[form] = counting;
    }
  }
  return instances;
}

// In a project without events, repeats are the only place for a subject's second form.
bool settle_repeating(Dataset& data, const RedcapInstances& instances) {
  if (data.settings().repeating || !data.settings().events.empty()) return data.settings().repeating;
  if (std::ranges::none_of(instances.sharing, [](const auto& entry) { return entry.second > 1; }))
    return false;
  data.warn(
      "A subject has several forms, so they are written as repeating instruments. Make them repeatable in "
      "the "
      "project and set export.repeating in study.toml, or name each visit's event in export.events.");
  return true;
}

std::string redcap_objection(const Dataset& data, const FormRecord& form, bool clashes) {
  if (!data.settings().events.empty() && redcap_event(data, form).empty()) {
    return form.visit.empty() ? "no visit, so no event"
                              : fmt::format("export.events in study.toml has no visit \"{}\"", form.visit);
  }
  return clashes ? "another form has the same record and event; exclude one, or set export.repeating" : "";
}

RedcapRows arrange_rows(const Dataset& data, const FormList& forms, const std::vector<RedcapForm>& design,
                        const RedcapInstances* repeats) {
  RedcapRows rows;
  std::map<RedcapKey, size_t> row_of;
  for (const RedcapForm& entry : design) rows.forms[entry.instrument->id].resize(forms.size());
  for (const FormRecord* form : forms) {
    RedcapKey key{subject_key(data, *form), redcap_event(data, *form)};
    for (const RedcapForm& entry : design) {
      if (repeats == nullptr || entry.instrument->id != form->instrument_id) continue;
      key.instrument = entry.name;
      key.instance = std::to_string(repeats->numbers.at(form));
    }
    const auto [place, added] = row_of.try_emplace(key, rows.keys.size());
    if (added) rows.keys.push_back(key);
    rows.forms.at(form->instrument_id)[place->second] = form;
  }
  return rows;
}

// REDCap's 0 is incomplete, 1 unverified and 2 complete.
FormColumn completion_column(const RedcapForm& entry) {
  return {entry.name + "_complete", "", ColumnType::integer, [](const FormRecord& form) {
            return Cell{form.status == FormStatus::complete ? "2"
                        : form.status == FormStatus::review ? "1"
                                                            : "0"};
          }};
}

struct DictionaryRow {
  std::string form;
  RedcapField field;
};

}  // namespace

Table redcap_table(Dataset& data) {
  const std::vector<RedcapForm> design = redcap_forms(data, data.instruments());
  const RedcapInstances instances = number_instances(data);
  const bool repeating = settle_repeating(data, instances);
  const FormList forms = usable_forms(data, data.forms(), [&](const FormRecord& form) {
    return redcap_objection(data, form, !repeating && instances.sharing.at(&form) > 1);
  });
  const auto rows =
      std::make_shared<RedcapRows>(arrange_rows(data, forms, design, repeating ? &instances : nullptr));

  Table table{.rows = rows->keys.size()};
  const auto add_key = [&](const std::string& name, std::string RedcapKey::*part) {
    // The key columns keep the rows alive for all the others.
    table.columns.push_back(
        {name, "", ColumnType::text, [rows, part](size_t row) { return Cell{rows->keys[row].*part}; }});
  };
  add_key(data.settings().record_id, &RedcapKey::record);
  if (!data.settings().events.empty()) add_key("redcap_event_name", &RedcapKey::event);
  if (repeating) {
    add_key("redcap_repeat_instrument", &RedcapKey::instrument);
    add_key("redcap_repeat_instance", &RedcapKey::instance);
  }
  for (const RedcapForm& entry : design) {
    const FormList& of_instrument = rows->forms.at(entry.instrument->id);
    for (const RedcapField& field : entry.fields) {
      for (const FormColumn& column : field.columns)
        table.columns.push_back(bind_column(column, of_instrument));
    }
    table.columns.push_back(bind_column(completion_column(entry), of_instrument));
  }
  data.warn(
      "By default REDCap keeps an old value where a cell is blank. Let blank values overwrite when you "
      "import "
      "forms again, or a value that was withdrawn will stay.");
  return table;
}

Table redcap_dictionary(Dataset& data) {
  std::vector<const Instrument*> instruments = data.instruments();
  if (instruments.empty()) {
    for (const Instrument& instrument : data.catalog().instruments()) instruments.push_back(&instrument);
  }
  const auto rows = std::make_shared<std::vector<DictionaryRow>>();
  for (const RedcapForm& entry : redcap_forms(data, instruments)) {
    if (rows->empty()) rows->push_back({entry.name, {data.settings().record_id, "Record ID", "text"}});
    for (const RedcapField& field : entry.fields) rows->push_back({entry.name, field});
  }
  Table table{.rows = rows->size()};
  const auto add = [&](const char* heading, std::function<std::string(const DictionaryRow&)> get = {}) {
    table.columns.push_back({heading, "", ColumnType::text, [rows, get = std::move(get)](size_t row) {
                               return Cell{get ? get((*rows)[row]) : ""};
                             }});
  };
  add("Variable / Field Name", [](const DictionaryRow& row) { return row.field.name; });
  add("Form Name", &DictionaryRow::form);
  add("Section Header");
  add("Field Type", [](const DictionaryRow& row) { return row.field.type; });
  add("Field Label", [](const DictionaryRow& row) { return row.field.label; });
  add("Choices, Calculations, OR Slider Labels", [](const DictionaryRow& row) { return row.field.choices; });
  add("Field Note");
  add("Text Validation Type OR Show Slider Number",
      [](const DictionaryRow& row) { return row.field.validation; });
  add("Text Validation Min", [](const DictionaryRow& row) { return row.field.highest.empty() ? "" : "0"; });
  add("Text Validation Max", [](const DictionaryRow& row) { return row.field.highest; });
  for (const char* heading :
       {"Identifier?", "Branching Logic (Show field only if...)", "Required Field?", "Custom Alignment"})
    add(heading);
  add("Question Number (surveys only)", [](const DictionaryRow& row) { return row.field.question; });
  for (const char* heading : {"Matrix Group Name", "Matrix Ranking?", "Field Annotation"}) add(heading);
  data.warn(
      "Uploading a dictionary replaces all of a REDCap project's instruments. For a project that has others, "
      "add these rows, but for the record id, to its own dictionary.");
  return table;
}

}  // namespace formtally
