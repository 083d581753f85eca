#pragma once

#include <filesystem>
#include <span>
#include <string_view>

#include "study/database.h"

namespace formtally {

// Step n takes a store from format version n to n + 1. A released step is never edited: append one.
std::span<const std::string_view> schema_steps();

// 0 for an empty database. Throws UsageError for a newer format or another program's database.
int schema_version(Database& db, const std::filesystem::path& folder,
                   std::span<const std::string_view> steps = schema_steps());

// Applies the missing steps, all or none.
void migrate(Database& db, const std::filesystem::path& folder,
             std::span<const std::string_view> steps = schema_steps());

}  // namespace formtally
