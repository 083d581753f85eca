#pragma once

#include <filesystem>
#include <string_view>

#include "study/study.h"

namespace formtally {

// Where the user wants an export. It is checked before the work is done.
class Destination {
 public:
  // Throws UsageError for a place that cannot take a file, or whose file the study depends on.
  Destination(const Study& study, const std::filesystem::path& path);

  // A file is written whole or left as it was, with the study's permissions. Throws Unfinished.
  void write(std::string_view bytes) const;

 private:
  std::filesystem::path path_;
  unsigned mode_;
};

}  // namespace formtally
