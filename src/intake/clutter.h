#pragma once

#include <filesystem>

namespace formtally {

// Whether a file found in a scanner folder is to be passed over in silence. It may read the first bytes:
// a scan is never clutter for its extension, and neither is a broken file that is named like a scan.
bool is_clutter(const std::filesystem::path& file);

// Whether a folder holds only what systems leave behind: thumbnails, deleted files, snapshots.
bool is_clutter_folder(const std::filesystem::path& folder);

}  // namespace formtally
