#include "intake/decoder/source.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "intake/common/bad_file.h"
#include "intake/limits.h"

namespace formtally {

Source::Source(Descriptor file, int64_t size)
    : file_(std::make_shared<Descriptor>(std::move(file))), size_(size) {}

Source::Source(std::string bytes)
    : bytes_(std::make_shared<std::string>(std::move(bytes))), size_(static_cast<int64_t>(bytes_->size())) {}

Source Source::first(int64_t bytes) const {
  Source part = *this;
  part.size_ = std::min(size_, bytes);
  return part;
}

size_t Source::read(uint64_t offset, void* destination, size_t count) const {
  if (offset >= static_cast<uint64_t>(size_)) return 0;
  count = std::min<uint64_t>(count, size_ - offset);
  char* out = static_cast<char*>(destination);
  if (bytes_) return bytes_->copy(out, count, offset);
  size_t done = 0;
  while (done < count) {
    const ssize_t got = ::pread(file_->get(), out + done, count - done, static_cast<off_t>(offset + done));
    if (got == 0 || (got < 0 && errno != EINTR)) break;
    if (got > 0) done += got;
  }
  return done;
}

std::string Source::read(uint64_t offset, size_t count) const {
  std::string bytes(std::min<uint64_t>(count, size_), '\0');
  bytes.resize(read(offset, bytes.data(), bytes.size()));
  return bytes;
}

std::string Source::read_whole() const {
  if (size_ > kMaxPictureBytes) {
    throw BadFile(
        fmt::format("it is too large for one picture: the limit is {} GiB. Scan it again at 300 dpi.",
                    kMaxPictureBytes >> 30));
  }
  return read(0, size_);
}

}  // namespace formtally
