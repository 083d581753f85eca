#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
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

// The hash and size of a file as it is now; nothing if it cannot be read.
std::optional<Original> measure_file(const std::filesystem::path& path);

// Whether `later` can be `earlier` with its writing finished: it differs only where `earlier` still had
// zeros or nothing, as space set aside and offsets filled in last do.
bool completes(const std::filesystem::path& later, const std::filesystem::path& earlier);

}  // namespace formtally
