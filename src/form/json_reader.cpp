#include "form/json_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <set>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"

namespace formtally {

struct JsonValue::Document {
  std::string file;
  nlohmann::ordered_json root;
};

namespace {

// No file of ours nests a quarter as deep, and freeing or printing a deep one could exhaust the stack.
constexpr int kDeepestNesting = 32;

// The parser's message without its error code.
std::string_view syntax_fault(std::string_view message) {
  const size_t code_end = message.find("] ");
  return code_end == std::string_view::npos ? message : message.substr(code_end + 2);
}

}  // namespace

JsonValue::JsonValue(std::shared_ptr<const Document> document, const nlohmann::ordered_json& value,
                     std::string path)
    : document_(std::move(document)), value_(&value), path_(std::move(path)) {}

JsonValue JsonValue::parse(std::string_view bytes, const std::string& file) {
  using Json = nlohmann::ordered_json;
  std::vector<std::set<std::string>> keys_seen;
  const auto check = [&](int depth, Json::parse_event_t event, Json& parsed) {
    if (depth > kDeepestNesting) throw UsageError(fmt::format("{}: is nested too deeply", file));
    if (event == Json::parse_event_t::object_start) keys_seen.emplace_back();
    if (event == Json::parse_event_t::object_end) keys_seen.pop_back();
    if (event == Json::parse_event_t::key && !keys_seen.back().insert(parsed.get<std::string>()).second) {
      throw UsageError(fmt::format("{}: {}: is given twice; keep one", file, parsed.get<std::string>()));
    }
    return true;
  };
  try {
    auto document = std::make_shared<Document>(
        Document{file, Json::parse(decode_text(bytes, file).text, check, true, true)});
    return {document, document->root, ""};
  } catch (const Json::exception& fault) {
    throw UsageError(fmt::format("{}: is not valid JSON: {}", file, syntax_fault(fault.what())));
  }
}

JsonValue JsonValue::load(const std::filesystem::path& file) { return parse(read_file(file), file.string()); }

void JsonValue::refuse(std::string_view cause) const {
  throw UsageError(fmt::format("{}: {}{}{}", document_->file, path_, path_.empty() ? "" : ": ", cause));
}

void JsonValue::expect(bool holds, std::string_view kind) const {
  if (holds) return;
  const std::string found = value_->is_object()  ? "an object"
                            : value_->is_array() ? "a list"
                                                 : value_->dump();
  refuse(fmt::format("must be {}, not {}", kind, found));
}

std::string JsonValue::path_to(std::string_view key) const {
  return fmt::format("{}{}{}", path_, path_.empty() ? "" : ".", key);
}

std::optional<JsonValue> JsonValue::find(std::string_view key) const {
  expect(value_->is_object(), "an object");
  const auto found = value_->find(std::string(key));
  if (found == value_->end() || found->is_null()) return std::nullopt;
  return JsonValue(document_, *found, path_to(key));
}

JsonValue JsonValue::at(std::string_view key) const {
  if (auto found = find(key)) return *found;
  JsonValue(document_, *value_, path_to(key)).refuse("is missing");
}

std::vector<std::pair<std::string, JsonValue>> JsonValue::entries() const {
  expect(value_->is_object(), "an object");
  std::vector<std::pair<std::string, JsonValue>> all;
  for (auto entry = value_->begin(); entry != value_->end(); ++entry) {
    all.emplace_back(entry.key(), JsonValue(document_, entry.value(), path_to(entry.key())));
  }
  return all;
}

void JsonValue::allow_only(std::initializer_list<std::string_view> keys) const {
  for (const auto& [key, value] : entries()) {
    if (std::find(keys.begin(), keys.end(), key) != keys.end()) continue;
    value.refuse(fmt::format("is not a known key; the keys here are {}", fmt::join(keys, ", ")));
  }
}

std::vector<JsonValue> JsonValue::list() const {
  expect(is_list(), "a list");
  std::vector<JsonValue> all;
  for (const auto& element : *value_)
    all.push_back({document_, element, fmt::format("{}[{}]", path_, all.size())});
  return all;
}

std::vector<std::string> JsonValue::texts() const {
  std::vector<std::string> all;
  for (const JsonValue& element : list()) all.push_back(element.name());
  return all;
}

std::string JsonValue::text() const {
  expect(is_text(), "text in quotes");
  return value_->get<std::string>();
}

std::string JsonValue::name() const {
  if (value_->is_number_integer()) return value_->dump();
  std::string given = text();
  if (given.find_first_not_of(' ') == std::string::npos) refuse("must not be empty");
  return given;
}

double JsonValue::number() const {
  expect(value_->is_number(), "a number");
  return value_->get<double>();
}

int JsonValue::integer() const {
  expect(value_->is_number() && number() == std::floor(number()), "a whole number");
  if (std::abs(number()) > std::numeric_limits<int>::max()) refuse("is too large");
  return value_->get<int>();
}

bool JsonValue::flag() const {
  expect(value_->is_boolean(), "true or false");
  return value_->get<bool>();
}

size_t JsonValue::choice(std::initializer_list<std::string_view> names) const {
  const auto* found = std::find(names.begin(), names.end(), text());
  expect(found != names.end(), fmt::format("one of {}", fmt::join(names, ", ")));
  return found - names.begin();
}

std::string JsonValue::text_or(std::string_view key, std::string_view fallback) const {
  const auto found = find(key);
  return found ? found->text() : std::string(fallback);
}

bool JsonValue::flag_or(std::string_view key, bool fallback) const {
  const auto found = find(key);
  return found ? found->flag() : fallback;
}

std::vector<JsonValue> JsonValue::list_or_none(std::string_view key) const {
  const auto found = find(key);
  return found ? found->list() : std::vector<JsonValue>{};
}

std::vector<std::string> JsonValue::texts_or_none(std::string_view key) const {
  const auto found = find(key);
  return found ? found->texts() : std::vector<std::string>{};
}

bool JsonValue::is_text() const { return value_->is_string(); }

bool JsonValue::is_list() const { return value_->is_array(); }

}  // namespace formtally
