#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "study/study.h"

namespace formtally {

struct Original {
  std::string hash;  // content_hash of the bytes.
  std::int64_t size = 0;
};

// Copies a file to Study::original_path, where it should then be read: the source may go on changing.
// Safe across threads, in constant memory, and with no wait for the disk; Filing makes the copy durable.
// Throws UsageError, with just the cause, when the source cannot be read.
Original keep_original(const Study& study, const std::filesystem::path& source);

}  // namespace formtally
