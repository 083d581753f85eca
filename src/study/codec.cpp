#include "study/codec.h"

#include <fmt/core.h>

#include <array>
#include <nlohmann/json.hpp>

#include "base/hash.h"
#include "study/database.h"

namespace formtally {
namespace {

using Json = nlohmann::json;

// Each struct names its stored members once, in their stored order, for both directions. Those of other
// stages are taken apart whole, so that a member added there does not compile until it is stored here.
template <class T, class Struct>
concept Is = std::same_as<std::remove_const_t<T>, Struct>;

auto members(Is<Box> auto& v) { return std::tie(v.x, v.y, v.width, v.height); }
auto members(Is<Sighting> auto& v) {
  auto& [source, subject, visit, date, at] = v;
  return std::tie(source, subject, visit, date, at);
}
auto members(Is<FieldReading> auto& v) {
  auto& [name, filled, value, suggestion] = v;
  return std::tie(name, filled, value, suggestion);
}
auto members(Is<Flag> auto& v) {
  auto& [kind, reason] = v;
  return std::tie(kind, reason);
}
auto members(Is<Answer> auto& v) {
  auto& [state, values, suggestion, flags] = v;
  return std::tie(state, values, suggestion, flags);
}
auto members(Is<PageRef> auto& v) { return std::tie(v.id, v.file, v.page); }
auto members(Is<FormPage> auto& v) { return std::tie(v.ref, v.layout_id, v.layout_page, v.items, v.fields); }
auto members(Is<Field> auto& v) {
  return std::tie(v.name, v.filled, v.value, v.suggestion, v.reviewed, v.flag);
}
auto members(Is<PageReading> auto& v) {
  auto& [kind, detail, layout_id, layout_page, marks, fields, sightings] = v;
  return std::tie(kind, detail, layout_id, layout_page, sightings, marks, fields);
}
auto members(Is<MachineForm> auto& v) {
  auto& [template_id, pages, items, fields, subject, visit, date, flags, not_performed] = v;
  return std::tie(template_id, pages, items, fields, subject, visit, date, flags, not_performed);
}
auto members(Is<FormRecord> auto& v) {
  return std::tie(v.id, v.template_id, v.instrument_id, v.status, v.subject, v.visit, v.date, v.pages,
                  v.items, v.fields, v.flags, v.not_performed, v.by_hand, v.excluded);
}

template <class T>
constexpr bool kIsVector = false;
template <class T>
constexpr bool kIsVector<std::vector<T>> = true;
template <class T>
constexpr bool kIsOptional = false;
template <class T>
constexpr bool kIsOptional<std::optional<T>> = true;

template <class T>
Json pack(const T& value) {
  if constexpr (std::same_as<T, PageMarks>) {
    return value.items.empty() ? Json() : Json(marks_to_json(value));
  } else if constexpr (std::same_as<T, Answers>) {
    Json items = Json::object();
    for (const auto& [id, answer] : value) {
      // Nearly every answer is one clean value, and this halves the time of an export.
      const bool plain = answer.state == ItemState::read && answer.values.size() == 1 &&
                         answer.suggestion.empty() && answer.flags.empty();
      items[id] = plain ? Json(answer.values.front()) : pack(answer);
    }
    return items;
  } else if constexpr (kIsVector<T>) {
    Json list = Json::array();
    for (const auto& element : value) list.push_back(pack(element));
    return list;
  } else if constexpr (kIsOptional<T>) {
    return value ? pack(*value) : Json();
  } else if constexpr (requires { members(value); }) {
    Json list = Json::array();
    std::apply([&](const auto&... member) { (list.push_back(pack(member)), ...); }, members(value));
    return list;
  } else {
    return value;
  }
}

template <class T>
void unpack(const Json& json, T& value) {
  if constexpr (std::same_as<T, PageMarks>) {
    if (!json.is_null()) value = marks_from_json(json.get_ref<const std::string&>());
  } else if constexpr (std::same_as<T, Answers>) {
    for (const auto& [id, stored] : json.get_ref<const Json::object_t&>()) {
      Answer& answer = value.emplace_hint(value.end(), id, Answer{.state = ItemState::read})->second;
      if (stored.is_string()) {
        answer.values.push_back(stored.template get<std::string>());
      } else {
        unpack(stored, answer);
      }
    }
  } else if constexpr (kIsVector<T>) {
    value.resize(json.size());
    for (size_t i = 0; i < value.size(); ++i) unpack(json.at(i), value[i]);
  } else if constexpr (kIsOptional<T>) {
    if (!json.is_null()) unpack(json, value.emplace());
  } else if constexpr (requires { members(value); }) {
    size_t next = 0;
    std::apply(
        [&](auto&... member) { ((next < json.size() ? unpack(json.at(next++), member) : void()), ...); },
        members(value));
  } else {
    json.get_to(value);
  }
}

template <class T>
std::string encode(const T& value) {
  std::string bytes;
  Json::to_cbor(pack(value), bytes);
  return bytes;
}

[[noreturn]] void refuse_stored_value(const Json::exception& error) {
  throw Damaged(fmt::format(
      "A value in the study's database is damaged ({}). Restore the study from a backup.", error.what()));
}

template <class T>
T decode(std::string_view bytes) try {
  T value;
  unpack(Json::from_cbor(bytes), value);
  return value;
} catch (const Json::exception& error) {
  refuse_stored_value(error);
}

}  // namespace

std::string encode_reading(const PageReading& reading) { return encode(reading); }
PageReading decode_reading(std::string_view bytes) { return decode<PageReading>(bytes); }

std::string encode_outline(PageReading reading) {
  reading.marks = {};
  reading.fields.clear();
  return encode(reading);
}

std::string encode_contents(const PageReading& reading) {
  std::vector<std::vector<std::string>> names(2);
  for (const ItemMarks& item : reading.marks.items) names[0].push_back(item.id);
  for (const FieldReading& field : reading.fields) names[1].push_back(field.name);
  return encode(names);
}

void decode_contents(std::string_view bytes, FormPage& page) {
  auto names = decode<std::vector<std::vector<std::string>>>(bytes);
  names.resize(2);
  page.items = std::move(names[0]);
  page.fields = std::move(names[1]);
}

std::string encode_machine_form(const MachineForm& form) { return encode(form); }
MachineForm decode_machine_form(std::string_view bytes) { return decode<MachineForm>(bytes); }

std::string encode_record(const FormRecord& form) { return encode(form); }
FormRecord decode_record(std::string_view bytes) { return decode<FormRecord>(bytes); }

std::string encode_values(const std::vector<std::string>& values) {
  return Json(values).dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::vector<std::string> decode_values(std::string_view text) try {
  return Json::parse(text).get<std::vector<std::string>>();
} catch (const Json::exception& error) {
  refuse_stored_value(error);
}

std::string_view page_kind_name(PageKind kind) {
  constexpr std::array<std::string_view, 5> kNames{"form", "cover", "blank", "unrecognised", "unreadable"};
  return kNames.at(static_cast<size_t>(kind));
}

std::string hash_of_parts(const std::vector<std::string>& parts) {
  std::string text;
  for (const std::string& part : parts) text += fmt::format("{}:{},", part.size(), part);
  return content_hash(text);
}

}  // namespace formtally
