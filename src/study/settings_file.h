#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "form/settings.h"

namespace formtally {

constexpr std::string_view kSettingsName = "study.toml";

// `file` is named in errors, and relative paths start from its folder. Throws UsageError with the line.
Settings parse_settings(std::string_view bytes, const std::filesystem::path& file);

// The defaults if there is no such file.
Settings load_settings(const std::filesystem::path& file);

// Every key, explained and commented out.
std::string settings_template();

}  // namespace formtally
