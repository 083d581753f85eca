#include "export/json_export.h"

#include <nlohmann/json.hpp>

#include "base/text.h"
#include "study/alerts.h"

namespace formtally {
namespace {

using Json = nlohmann::ordered_json;

// Keys are set one by one: that is several times quicker than nested initialiser lists, which copy.

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(valid_utf8(text)); }

template <typename Value>
Json value_or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

const char* item_state_name(ItemState state) {
  constexpr std::array kNames = {"read", "blank", "flagged", "reviewed"};
  return kNames.at(static_cast<size_t>(state));
}

Json page_json(const PageRef& page) {
  Json json;
  json["file"] = valid_utf8(page.file);
  json["page"] = page.page == 0 ? Json() : Json(page.page);
  return json;
}

void add_flags(Json& json, const std::vector<Flag>& flags) {
  json["flags"] = Json::array();
  for (const Flag& flag : flags) json["flags"].push_back(flag.kind);
  for (const Flag& flag : flags) json["reasons"].push_back(valid_utf8(flag.reason));
}

Json alert_json(const Alert& alert) {
  Json json;
  json["id"] = alert.id;
  json["level"] = alert.urgent ? "urgent" : "alert";
  json["urgent"] = alert.urgent;
  json["form"] = text_or_null(alert.form_id);
  json["subject"] = text_or_null(alert.subject);
  json["visit"] = text_or_null(alert.visit);
  json.update(page_json(alert.page));
  json["item"] = alert.item;
  json["value"] = value_or_null(alert.value);
  json["reason"] = alert.reason;
  json["acknowledged_by"] = text_or_null(alert.acknowledged_by);
  json["acknowledged_at"] = text_or_null(alert.acknowledged_at);
  return json;
}

Json item_values_json(const ItemSpec& item, const std::vector<std::string>& values) {
  if (values.empty()) return {};
  return item.multiple || values.size() > 1 ? Json(values) : Json(values.front());
}

Json item_json(const Instrument& instrument, const FormRecord& form, const ItemSpec& item) {
  static const Answer kAbsent;
  const auto found = form.items.find(item.id);
  const Answer& answer = found == form.items.end() ? kAbsent : found->second;
  const bool flagged = answer.state == ItemState::flagged;
  Json json;
  json["state"] = item_state_name(answer.state);
  json["value"] = item_values_json(item, settled_values(form, item.id));
  if (json["value"].is_null()) json["missing"] = presence_name(presence(instrument, form.items, item.id));
  if (flagged) json["suggestion"] = item_values_json(item, answer.suggestion);
  add_flags(json, flagged ? answer.flags : kAbsent.flags);
  return json;
}

Json field_json(const Field& field, const FieldSpec* spec) {
  const bool box = spec != nullptr && spec->kind == FieldKind::checkbox;
  const auto typed = [&](const std::optional<std::string>& text) {
    return box && text ? Json(*text == "true") : value_or_null(text);
  };
  Json json;
  json["value"] = typed(settled_value(field));
  json["filled"] = field.filled;
  if (field.suggestion && !field.reviewed) json["suggestion"] = typed(field.suggestion);
  if (field.reviewed) json["reviewed"] = true;
  if (field.flag) add_flags(json, {*field.flag});
  return json;
}

void add_scale(Json& json, const ScaleScore& scale, const std::vector<Domain>& domains, bool has_range) {
  json["domains"] = Json::object();
  for (size_t i = 0; i < domains.size(); ++i)
    json["domains"][domains[i].id] = value_or_null(scale.domains.at(i).value);
  json["total"] = value_or_null(scale.total.value);
  json["total_range"] = has_range ? Json::array({scale.total.low, scale.total.high}) : Json();
  json["severity"] = text_or_null(scale.severity);
}

void add_scores(Json& json, const Dataset& data, const FormRecord& form) {
  const Instrument& instrument = data.instrument_of(form);
  const bool has_range = !instrument.domains.empty() && !form.not_performed;
  add_scale(json, form.score, instrument.domains, has_range);
  if (data.prorate()) json["total_prorated"] = value_or_null(form.score.prorated);
  Json& derived = json["derived"];
  if (instrument.derived && form.score.derived) {
    derived["name"] = instrument.derived->name;
    add_scale(derived, *form.score.derived, instrument.derived->domains, has_range);
  }
}

Json form_json(const Dataset& data, const FormRecord& form) {
  const Instrument& instrument = data.instrument_of(form);
  const Template& variant = data.catalog().template_of(form.template_id);
  Json pages = Json::array();
  for (const FormPage& page : form.pages) pages.push_back(page_json(page.ref));
  Json items = Json::object();
  for (const ItemSpec& item : instrument.items) items[item.id] = item_json(instrument, form, item);
  Json fields = Json::object();
  for (const Field& field : form.fields)
    fields[field.name] = field_json(field, variant.find_field(field.name));

  Json json = Json::object();
  // Growing an ordered object copies all that it holds.
  constexpr size_t kMostFormKeys = 24;
  json.get_ref<Json::object_t&>().reserve(kMostFormKeys);
  json["id"] = form.id;
  json["template"] = form.template_id;
  json["instrument"] = instrument.id;
  json["status"] = status_name(form.status);
  json["subject"] = text_or_null(form.subject);
  json["visit"] = text_or_null(form.visit);
  json["date"] = text_or_null(form.date);
  json["not_performed"] = form.not_performed;
  json["pages"] = std::move(pages);
  json["items"] = std::move(items);
  json["fields"] = std::move(fields);
  add_scores(json, data, form);
  add_flags(json, form.flags);
  json["alerts"] = Json::array();
  for (const Alert& alert : form.alerts) json["alerts"].push_back(alert_json(alert));
  return json;
}

Json set_aside_json(const SetAside& aside) {
  Json json = page_json(aside.page);
  json["reason"] = aside.reason;
  json["detail"] = valid_utf8(aside.detail);
  return json;
}

// An entry a line: friendly to grep and diff, and only one entry is in memory as a tree.
template <typename List, typename Convert>
void append_json_list(std::string& text, const char* key, const List& list, Convert convert) {
  text += text.empty() ? "{\"" : ",\n\"";
  text += key;
  text += "\": [";
  const char* separator = "\n";
  for (const auto& entry : list) {
    text += std::exchange(separator, ",\n");
    text += convert(entry).dump(-1, ' ', false, Json::error_handler_t::replace);
  }
  text += list.empty() ? "]" : "\n]";
}

}  // namespace

std::string write_json(const Dataset& data) {
  std::string text;
  append_json_list(text, "alerts", open_alerts(data.study()), alert_json);
  append_json_list(text, "forms", data.forms(),
                   [&](const FormRecord* form) { return form_json(data, *form); });
  append_json_list(text, "set_aside", data.set_aside(), set_aside_json);
  text += "}\n";
  return text;
}

}  // namespace formtally
