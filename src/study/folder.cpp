#include "study/folder.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "base/error.h"
#include "study/settings_file.h"
#include "study/study.h"

namespace formtally {
namespace {

// With the set-group-id bit, what any member adds belongs to the same group.
unsigned folder_mode(bool group_access) { return group_access ? 02770 : 0700; }

bool is_study_entry(const std::string& name) {
  constexpr std::array<std::string_view, 7> kNames{
      kSettingsName, kOriginalsFolder, kDraftsFolder, "scan.lock", "templates", "layouts", "crashed-pages"};
  return name.starts_with(kDatabaseName) || std::ranges::count(kNames, name) > 0;
}

bool set_access_within(const std::filesystem::path& path, bool group_access, gid_t group) {
  struct stat status {};
  if (::lstat(path.c_str(), &status) != 0 || S_ISLNK(status.st_mode)) return true;
  const bool folder = S_ISDIR(status.st_mode);
  const unsigned mode = folder ? folder_mode(group_access) : (group_access ? 0660 : 0600);
  bool done = !group_access || status.st_gid == group || ::chown(path.c_str(), -1, group) == 0;
  if ((status.st_mode & 07777) != mode) done = ::chmod(path.c_str(), mode) == 0 && done;
  if (!folder) return done;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
    done = set_access_within(entry.path(), group_access, group) && done;
  }
  return done && !error;
}

}  // namespace

void fail_to_write(const std::filesystem::path& path) {
  throw Unfinished(fmt::format("{}: cannot be written: {}. Check the free space and the study's permissions.",
                               path.string(), std::generic_category().message(errno)));
}

void make_private_folder(const std::filesystem::path& folder, bool group_access) {
  std::error_code error;
  if (std::filesystem::is_directory(folder, error)) return;
  if (folder.has_relative_path()) make_private_folder(folder.parent_path(), group_access);
  if (::mkdir(folder.c_str(), 0700) != 0 && errno != EEXIST) fail_to_write(folder);
  // Not through mkdir, whose mode the umask would cut down.
  if (group_access) ::chmod(folder.c_str(), folder_mode(true));
  sync_to_disk(folder.parent_path());
}

Descriptor open_in_study(const std::filesystem::path& path, int flags, unsigned mode) {
  Descriptor file(::open(path.c_str(), flags | O_CLOEXEC, mode));
  if (!file) fail_to_write(path);
  if ((flags & O_CREAT) != 0) ::fchmod(file.get(), mode);
  return file;
}

void sync_to_disk(const std::filesystem::path& path) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  // A parent folder may be closed to us, and some file systems cannot sync a folder.
  if (file ? ::fsync(file.get()) != 0 && errno != EINVAL : errno != EACCES) fail_to_write(path);
}

bool set_access(const std::filesystem::path& folder, bool group_access) {
  struct stat status {};
  if (::stat(folder.c_str(), &status) != 0) return false;
  bool done = true;
  bool shared_with_others = false;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (is_study_entry(entry.path().filename())) {
      done = set_access_within(entry.path(), group_access, status.st_gid) && done;
    } else {
      shared_with_others = true;
    }
  }
  // A folder that is closed to others already was made for the study, whatever has been put in since.
  if (shared_with_others && (status.st_mode & S_IRWXO) != 0) return done;
  return ::chmod(folder.c_str(), folder_mode(group_access)) == 0 && done;
}

}  // namespace formtally
