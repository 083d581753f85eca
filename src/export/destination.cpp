#include "export/destination.h"

#include <fmt/core.h>

#include <fstream>

#include "base/error.h"
#include "base/files.h"

namespace formtally {
namespace {

namespace fs = std::filesystem;

bool study_depends_on(const Study& study, const fs::path& file) {
  std::error_code absent;
  const Settings& settings = study.settings();
  if (fs::equivalent(file, settings.identity.roster, absent) ||
      fs::equivalent(file, settings.exports.responses, absent)) {
    return true;
  }
  const fs::path inside = file.lexically_relative(fs::weakly_canonical(study.folder()));
  if (inside.empty()) return false;
  const std::string top = inside.begin()->string();
  return top == "originals" || top == "templates" || top == "study.toml" || top.starts_with(kDatabaseName);
}

}  // namespace

Destination::Destination(const Study& study, const fs::path& path) : path_(path), mode_(study.file_mode()) {
  const auto refusal = [&](std::string_view cause) {
    return UsageError(fmt::format("{}: {}", path.string(), cause));
  };
  std::error_code error;
  if (fs::is_other(path, error)) return;
  if (fs::is_directory(path, error) || !path.has_filename())
    throw refusal("is a folder. Give --output the name of a file.");
  // A link stays, and its target is replaced.
  path_ = fs::weakly_canonical(fs::absolute(path), error);
  if (error) throw refusal(fmt::format("cannot be reached: {}. Choose another place.", error.message()));
  if (!fs::is_directory(path_.parent_path(), error))
    throw refusal("its folder does not exist. Make it first.");
  if (study_depends_on(study, path_)) throw refusal("is part of the study itself. Choose another name.");
}

void Destination::write(std::string_view bytes) const {
  std::error_code error;
  if (!fs::is_other(path_, error)) return write_file(path_, bytes, mode_);
  // A pipe or a device is written to, never replaced.
  std::ofstream stream(path_, std::ios::binary);
  if (!stream.write(bytes.data(), bytes.size()).flush()) {
    throw Unfinished(fmt::format("{}: cannot be written. Choose another place.", path_.string()));
  }
}

}  // namespace formtally
