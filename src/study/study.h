#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "form/settings.h"

namespace formtally {

class Catalog;
class Database;

constexpr std::string_view kDatabaseName = "study.db";

// Someone else changed the same thing first. Nothing was changed, and the message says who did what.
struct Conflict : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// An open study folder. The other headers of this folder hold what can be done with one.
//
// Any number of threads and processes may work on a study, each through a Study of its own; only the const
// members may be shared. Everything throws UsageError for a bad request and Unfinished for a failing disk.
class Study {
 public:
  static Study open(const std::filesystem::path& folder);
  static Study open_or_create(const std::filesystem::path& folder);
  // As it is: not brought into line with changed settings.
  static Study inspect(const std::filesystem::path& folder);
  Study(Study&&) noexcept;
  Study& operator=(Study&&) noexcept;
  ~Study();

  const std::filesystem::path& folder() const { return folder_; }  // Absolute.
  const Settings& settings() const { return settings_; }
  std::filesystem::path original_path(std::string_view hash) const;

  // Writes a file under the study folder, whole and with the study's permissions, and returns its path.
  std::filesystem::path write(const std::filesystem::path& relative, std::string_view bytes) const;
  unsigned file_mode() const { return settings_.group_access ? 0660 : 0600; }

  // Loaded on first use, and again once a layout has been added. Earlier references stay valid.
  const Catalog& catalog();

  // For this folder's own code.
  Database& db() { return *db_; }
  const std::string& rules() const { return rules_; }  // A hash of the settings that forms depend on.

 private:
  struct Catalogs;
  explicit Study(const std::filesystem::path& folder);

  std::filesystem::path folder_;
  Settings settings_;
  std::string rules_;
  std::unique_ptr<Database> db_;
  std::unique_ptr<Catalogs> catalogs_;
};

// While it lives, all that is read through the study comes from one moment.
class Snapshot {
 public:
  explicit Snapshot(Study& study);
  Snapshot(const Snapshot&) = delete;
  Snapshot& operator=(const Snapshot&) = delete;
  ~Snapshot();

 private:
  Database& db_;
};

// Bytes that a stage keeps between runs for its own use.
std::optional<std::string> find_note(Study& study, std::string_view key);
void put_note(Study& study, std::string_view key, std::string_view bytes);
void erase_note(Study& study, std::string_view key);

}  // namespace formtally
