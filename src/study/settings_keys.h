#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "form/settings.h"

namespace formtally {

// One key of study.toml. The file's reader and its commented template are both made from these.
struct SettingKey {
  std::string_view name;  // With its table: "scan.jobs".
  std::variant<bool*, int*, double*, std::string*, std::filesystem::path*, std::vector<std::string>*,
               std::map<std::string, std::string>*>
      place;
  std::string_view comment;
  std::string_view example;  // Shown where the default is empty.
  double least = 0;
  double most = 1e6;
  std::vector<std::string> choices;
};

// They point into `settings`.
std::vector<SettingKey> setting_keys(Settings& settings);

}  // namespace formtally
