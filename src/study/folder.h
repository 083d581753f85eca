#pragma once

#include <filesystem>
#include <string_view>

#include "base/files.h"

// The study's files and their permissions.

namespace formtally {

constexpr std::string_view kOriginalsFolder = "originals";
constexpr std::string_view kDraftsFolder = "drafts";  // Copies under way.

// Makes the folder and any missing parents, for its owner alone or for the group too.
void make_private_folder(const std::filesystem::path& folder, bool group_access);

// Opens a file or folder of the study, creating a file if `flags` say so. Throws Unfinished.
Descriptor open_in_study(const std::filesystem::path& path, int flags, unsigned mode = 0600);

// Waits until a file's content, or a folder's list of names, is on the disk. Throws Unfinished.
void sync_to_disk(const std::filesystem::path& path);

// Throws Unfinished for the failure in errno.
[[noreturn]] void fail_to_write(const std::filesystem::path& path);

// Sets the permissions of all that formtally keeps in the folder, and of the folder itself unless it holds
// other things. Returns false if some could not be set, as when they are another user's.
bool set_access(const std::filesystem::path& folder, bool group_access);

}  // namespace formtally
