#pragma once

#include <filesystem>
#include <initializer_list>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace formtally {

// A value in a JSON file that a person may have written. It knows where it is, so whatever is wrong with
// it throws a UsageError that reads `FILE: items[2].id: CAUSE`.
class JsonValue {
 public:
  // Takes any common text encoding, and comments. A key that appears twice in one object is refused.
  static JsonValue parse(std::string_view bytes, const std::string& file);
  static JsonValue load(const std::filesystem::path& file);

  // Objects. A null counts as left out.
  JsonValue at(std::string_view key) const;
  std::optional<JsonValue> find(std::string_view key) const;
  void allow_only(std::initializer_list<std::string_view> keys) const;
  std::vector<std::pair<std::string, JsonValue>> entries() const;  // In the file's order.

  // Lists.
  std::vector<JsonValue> list() const;
  std::vector<std::string> texts() const;

  // Plain values.
  std::string text() const;
  std::string name() const;  // Text that is not empty, or a whole number, as an id or a value may be.
  double number() const;
  int integer() const;
  bool flag() const;
  size_t choice(std::initializer_list<std::string_view> names) const;  // The index of the one given.

  // Keys that may be left out.
  std::string text_or(std::string_view key, std::string_view fallback = {}) const;
  bool flag_or(std::string_view key, bool fallback = false) const;
  std::vector<JsonValue> list_or_none(std::string_view key) const;
  std::vector<std::string> texts_or_none(std::string_view key) const;

  bool is_text() const;
  bool is_list() const;

  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  struct Document;

  JsonValue(std::shared_ptr<const Document> document, const nlohmann::ordered_json& value, std::string path);
  std::string path_to(std::string_view key) const;
  void expect(bool holds, std::string_view kind) const;

  std::shared_ptr<const Document> document_;
  const nlohmann::ordered_json* value_;
  std::string path_;
};

}  // namespace formtally
