#include "study/settings_file.h"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "study/settings_keys.h"

namespace formtally {
namespace {

// Stores one value in the member that its key names, or refuses it.
struct SettingReader {
  const SettingKey& key;
  const toml::node& node;
  const std::filesystem::path& file;

  void expect(bool holds, std::string_view what) const {
    if (holds) return;
    const std::string example = key.example.empty() ? "" : fmt::format(", such as {}", key.example);
    throw UsageError(fmt::format("{}:{}: {} must be {}{}.", file.string(), node.source().begin.line, key.name,
                                 what, example));
  }

  double number(bool right_type, std::string_view what) const {
    const double value = node.value_or(-1.0);
    expect(right_type && value >= key.least && value <= key.most,
           fmt::format("{} from {} to {}", what, key.least, key.most));
    return value;
  }

  std::string text(const toml::node& element, std::string_view what) const {
    expect(element.is_string(), what);
    return element.as_string()->get();
  }

  void operator()(bool* place) const {
    expect(node.is_boolean(), "true or false, without quotes");
    *place = node.as_boolean()->get();
  }
  void operator()(int* place) const {
    *place = static_cast<int>(number(node.is_integer(), "a whole number"));
  }
  void operator()(double* place) const { *place = number(node.is_number(), "a number"); }
  void operator()(std::string* place) const {
    *place = text(node, "text in quotes");
    if (key.choices.empty() || place->empty()) return;
    expect(std::ranges::count(key.choices, *place) > 0, listed(key.choices, "or"));
  }
  void operator()(std::filesystem::path* place) const {
    const std::string path = text(node, "a path in quotes");
    if (!path.empty()) *place = (file.parent_path() / path).lexically_normal();
  }
  void operator()(std::vector<std::string>* place) const {
    constexpr std::string_view kWhat = "a list of texts in quotes";
    expect(node.is_array(), kWhat);
    for (const toml::node& element : *node.as_array()) place->push_back(text(element, kWhat));
  }
  void operator()(std::map<std::string, std::string>* place) const {
    constexpr std::string_view kWhat = "a table of texts in quotes";
    expect(node.is_table(), kWhat);
    for (const auto& [name, element] : *node.as_table()) (*place)[std::string(name)] = text(element, kWhat);
  }
};

std::string_view last_part(std::string_view name) { return name.substr(name.rfind('.') + 1); }

std::string advice_on_key(const std::string& name, const std::vector<SettingKey>& keys) {
  const std::string table = name.substr(0, name.rfind('.') + 1);
  std::string spelt = lower_case(last_part(name));
  std::ranges::replace(spelt, '-', '_');
  std::vector<std::string> known;
  for (const SettingKey& key : keys) {
    if (last_part(key.name) == spelt) {
      return fmt::format("Write it as {}, above any [table] line.", key.name);
    }
    if (!key.name.starts_with(table)) continue;
    const std::string next(key.name.substr(table.size(), key.name.find('.', table.size()) - table.size()));
    if (known.empty() || known.back() != next) known.push_back(next);
  }
  return fmt::format("Known here: {}.", listed(known));
}

void read_settings_table(const toml::table& table, const std::string& prefix,
                         const std::vector<SettingKey>& keys, const std::filesystem::path& file) {
  for (const auto& [written, node] : table) {
    const std::string name = prefix + std::string(written);
    const auto key = std::ranges::find(keys, name, &SettingKey::name);
    const auto inside = [&](const SettingKey& other) { return other.name.starts_with(name + "."); };
    if (key != keys.end()) {
      std::visit(SettingReader{*key, node, file}, key->place);
    } else if (node.is_table() && std::ranges::any_of(keys, inside)) {
      read_settings_table(*node.as_table(), name + ".", keys, file);
    } else {
      throw UsageError(fmt::format("{}:{}: unknown key {}. {}", file.string(), written.source().begin.line,
                                   name, advice_on_key(name, keys)));
    }
  }
}

// A guess at the encoding could change a value unnoticed, but what a comment says does not matter.
std::string settings_text(std::string_view bytes, const std::filesystem::path& file) {
  DecodedText decoded = decode_text(bytes, file.string());
  if (!decoded.guessed) return std::move(decoded.text);
  std::string text;
  int number = 0;
  for (const std::string& line : split(bytes, '\n')) {
    ++number;
    if (!is_utf8(line) && !trimmed(line).starts_with('#')) {
      throw UsageError(
          fmt::format("{}:{}: this line is not UTF-8. Save the file as UTF-8.", file.string(), number));
    }
    text += is_utf8(line) ? line + "\n" : "\n";
  }
  return text;
}

std::string shown_value(const SettingKey& key) {
  if (const auto* flag = std::get_if<bool*>(&key.place)) return fmt::format("{}", **flag);
  if (const auto* whole = std::get_if<int*>(&key.place)) return fmt::format("{}", **whole);
  if (const auto* number = std::get_if<double*>(&key.place)) return fmt::format("{}", **number);
  if (!key.example.empty()) return std::string(key.example);
  return fmt::format("\"{}\"", *std::get<std::string*>(key.place));
}

}  // namespace

Settings parse_settings(std::string_view bytes, const std::filesystem::path& file) {
  Settings settings;
  try {
    const toml::table table = toml::parse(settings_text(bytes, file));
    read_settings_table(table, "", setting_keys(settings), file);
    if (settings.alerts.urgent_at < settings.alerts.alert_at) {
      throw UsageError(fmt::format(
          "{}:{}: alerts.urgent_at ({}) is below alerts.alert_at ({}). Set it no lower.", file.string(),
          table.get("alerts")->source().begin.line, settings.alerts.urgent_at, settings.alerts.alert_at));
    }
  } catch (const toml::parse_error& error) {
    throw UsageError(
        fmt::format("{}:{}: {}. A setting reads key = value, with text in straight quotes (single ones if it "
                    "holds a backslash).",
                    file.string(), error.source().begin.line, error.description()));
  }
  return settings;
}

Settings load_settings(const std::filesystem::path& file) {
  std::error_code error;
  if (std::filesystem::symlink_status(file, error).type() == std::filesystem::file_type::not_found) return {};
  return parse_settings(read_file(file), file);
}

std::string settings_template() {
  std::string text =
      "# The settings of this formtally study. To change one, remove the # before it and edit its value.\n"
      "# Each shows its default or, where it is not set by default, an example. Paths start from this "
      "folder.\n"
      "# An unknown key is an error. Restart `watch` and `review` after a change.\n";
  Settings defaults;
  for (const SettingKey& key : setting_keys(defaults)) {
    text += fmt::format("\n## {}{}\n# {} = {}\n", key.comment,
                        key.example.empty() ? "" : " For example:", key.name, shown_value(key));
  }
  return text;
}

}  // namespace formtally
