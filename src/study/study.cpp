#include "study/study.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

#include <deque>

#include "base/error.h"
#include "form/catalog.h"
#include "study/database.h"
#include "study/folder.h"
#include "study/refresh.h"
#include "study/schema.h"
#include "study/settings_file.h"

namespace formtally {
namespace {

std::filesystem::path absolute_folder(const std::filesystem::path& folder) {
  if (folder.empty()) throw UsageError("--study is empty. Give it the study's folder.");
  std::error_code error;
  std::filesystem::path path = std::filesystem::weakly_canonical(std::filesystem::absolute(folder), error);
  if (error) path = std::filesystem::absolute(folder);
  return path.has_filename() ? path : path.parent_path();
}

// Whether there is a database with anything in it. A study that has lost its own must not start afresh.
bool has_database(const std::filesystem::path& folder) {
  std::error_code error;
  const auto size = std::filesystem::file_size(folder / kDatabaseName, error);
  if (!error && size > 0) return true;
  if (error == std::errc::permission_denied) {
    throw UsageError(fmt::format(
        "{}: permission denied. Run as the study's owner, or have the owner set group_access in study.toml.",
        folder.string()));
  }
  if (error == std::errc::not_a_directory) {
    throw UsageError(fmt::format("{}: this is not a folder. Give --study a folder.", folder.string()));
  }
  if (!std::filesystem::is_empty(folder / kOriginalsFolder, error) && !error) {
    throw Damaged(
        fmt::format("{}: missing or empty, though there are originals beside it. Restore the study from a "
                    "backup, or choose "
                    "another folder with --study.",
                    (folder / kDatabaseName).string()));
  }
  return false;
}

void follow_access_setting(Study& study) {
  const bool group_access = study.settings().group_access;
  const std::string_view wanted = group_access ? "group" : "owner";
  // A study restored by a plain copy has lost its permissions.
  const auto mode = static_cast<unsigned>(status(study.folder() / kDatabaseName).permissions());
  if (study.db().archived() || (study.db().meta("access") == wanted && (mode & ~study.file_mode()) == 0))
    return;
  if (set_access(study.folder(), group_access)) study.db().set_meta("access", wanted);
}

}  // namespace

struct Study::Catalogs {
  std::deque<Catalog> loaded;
  std::int64_t layouts_version = 0;
};

Study::Study(const std::filesystem::path& folder)
    : folder_(folder),
      settings_(load_settings(folder / kSettingsName)),
      rules_(rules_digest(settings_, folder)),
      db_(std::make_unique<Database>(folder / kDatabaseName)),
      catalogs_(std::make_unique<Catalogs>()) {
  migrate(*db_, folder_);
}

Study::Study(Study&&) noexcept = default;
Study& Study::operator=(Study&&) noexcept = default;
Study::~Study() = default;

Study Study::inspect(const std::filesystem::path& folder) {
  const std::filesystem::path path = absolute_folder(folder);
  if (!has_database(path)) {
    throw UsageError(
        fmt::format("{}: there is no study here. Name yours with --study, or start one with "
                    "`formtally scan FOLDER`.",
                    folder.string()));
  }
  return Study(path);
}

Study Study::open(const std::filesystem::path& folder) {
  Study study = inspect(folder);
  follow_access_setting(study);
  follow_rules(study);
  return study;
}

Study Study::open_or_create(const std::filesystem::path& folder) {
  const std::filesystem::path path = absolute_folder(folder);
  const bool existed = has_database(path);
  const std::filesystem::path settings_file = path / kSettingsName;
  const bool group_access = load_settings(settings_file).group_access;
  make_private_folder(path, group_access);
  // Two first runs take turns. Where the file system has no such locks, SQLite's own still hold.
  const Descriptor turn = open_in_study(path, O_RDONLY | O_DIRECTORY);
  ::flock(turn.get(), LOCK_EX);
  if (!existed && !has_database(path)) {
    if (!std::filesystem::exists(settings_file)) write_file(settings_file, settings_template());
    // SQLite would make it readable by all. It gives its other files this one's mode.
    open_in_study(path / kDatabaseName, O_WRONLY | O_CREAT, group_access ? 0660 : 0600);
  }
  Study study(path);
  follow_access_setting(study);
  follow_rules(study);
  return study;
}

std::filesystem::path Study::original_path(std::string_view hash) const {
  return folder_ / kOriginalsFolder / hash;
}

std::filesystem::path Study::write(const std::filesystem::path& relative, std::string_view bytes) const {
  std::filesystem::path path = folder_ / relative;
  make_private_folder(path.parent_path(), settings_.group_access);
  write_file(path, bytes, file_mode());
  return path;
}

const Catalog& Study::catalog() {
  const std::int64_t version = db_->meta_number("layouts_version");
  if (catalogs_->loaded.empty() || catalogs_->layouts_version != version) {
    catalogs_->loaded.push_back(Catalog::load(folder_));
    catalogs_->layouts_version = version;
  }
  return catalogs_->loaded.back();
}

Snapshot::Snapshot(Study& study) : db_(study.db()) { db_.begin_reading(); }

Snapshot::~Snapshot() { db_.end_reading(); }

std::optional<std::string> find_note(Study& study, std::string_view key) {
  return study.db().text("SELECT bytes FROM notes WHERE key = ?", {key});
}

void put_note(Study& study, std::string_view key, std::string_view bytes) {
  Transaction transaction(study.db());
  study.db().run("INSERT OR REPLACE INTO notes VALUES (?, ?)", {key, Blob{bytes}});
  transaction.commit();
}

void erase_note(Study& study, std::string_view key) {
  Transaction transaction(study.db());
  study.db().run("DELETE FROM notes WHERE key = ?", {key});
  transaction.commit();
}

}  // namespace formtally
