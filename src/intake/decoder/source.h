#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "base/files.h"

namespace formtally {

// The bytes of a file or of a string, read piece by piece. Files are not mapped: one that shrinks would
// raise SIGBUS, and a long one would count as memory in use. Cheap to copy.
class Source {
 public:
  // What the file gains after its first `size` bytes is not seen.
  Source(Descriptor file, int64_t size);
  explicit Source(std::string bytes);

  int64_t size() const { return size_; }

  Source first(int64_t bytes) const;

  // These give less than was asked for at the end of the file, or after a read error.
  size_t read(uint64_t offset, void* destination, size_t count) const;
  std::string read(uint64_t offset, size_t count) const;

  // Throws BadFile past the limit for one picture.
  std::string read_whole() const;

 private:
  std::shared_ptr<const Descriptor> file_;
  std::shared_ptr<const std::string> bytes_;
  int64_t size_;
};

}  // namespace formtally
