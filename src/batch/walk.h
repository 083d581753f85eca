#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "study/filing.h"

namespace formtally {

struct FoundFolder {
  std::filesystem::path path;  // Absolute.
  std::filesystem::path name;  // As shown to people: it starts with the folder that they named.
};

// Kept small, since a night's whole list is held at once.
struct FoundFile {
  std::shared_ptr<const FoundFolder> folder;
  std::string leaf;
  FileStamp stamp;

  std::filesystem::path path() const { return folder->path / leaf; }
  std::string name() const { return folder->name / leaf; }
  Arrival arrival(const std::string& name_pattern) const;
};

// A folder or link that may hold scans but cannot be opened.
struct Obstacle {
  FoundFile where;
  std::string cause;
};

struct Listing {
  std::vector<FoundFile> files;  // Folder by folder, in natural order, each once.
  std::vector<Obstacle> obstacles;
  int known = 0;
  int clutter = 0;
};

struct WalkRules {
  std::vector<std::filesystem::path> skipped_folders;
  // Known files are only counted, and never opened.
  std::function<bool(const FoundFile&)> is_known = [](const FoundFile&) { return false; };
};

// Lists the files at and under `paths`. Links are followed, but never back to a folder that is walked anyway
// or that lies above. Clutter and studies are passed over.
Listing walk(const std::vector<std::filesystem::path>& paths, const WalkRules& rules);

// Into the order that walk gives.
void sort_files(std::vector<FoundFile>& files);

// Throws UsageError unless the path is a file or folder that walk could list.
void check_scan_path(const std::filesystem::path& path, const std::filesystem::path& study);

// Whether a path that walk once gave is one of these, or lies under one.
bool is_within_any(const std::filesystem::path& path, const std::vector<std::filesystem::path>& paths);

FileStamp stamp_of(const struct stat& facts);

}  // namespace formtally
