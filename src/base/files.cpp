#include "base/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <utility>

#include "base/error.h"

namespace formtally {
namespace {

std::string last_error() { return std::generic_category().message(errno); }

bool write_all(int fd, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(fd, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

}  // namespace

Descriptor::Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  std::swap(fd_, other.fd_);
  return *this;
}

Descriptor::~Descriptor() {
  if (fd_ >= 0) ::close(fd_);
}

TempFolder::TempFolder(const std::filesystem::path& parent) {
  std::string name = parent / "formtally-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) {
    throw Unfinished(
        fmt::format("{}: cannot make a temporary folder: {}. Check the free space and permissions.",
                    parent.string(), last_error()));
  }
  path_ = name;
}

TempFolder::~TempFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string read_file(const std::filesystem::path& path) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string bytes;
  std::array<char, 1 << 16> block;
  while (file) {
    const ssize_t count = ::read(file.get(), block.data(), block.size());
    if (count == 0) return bytes;
    if (count > 0) bytes.append(block.data(), count);
    if (count < 0 && errno != EINTR) break;
  }
  throw UsageError(fmt::format("{}: cannot be read: {}. Check the name and its permissions.", path.string(),
                               last_error()));
}

void write_file(const std::filesystem::path& path, std::string_view bytes, unsigned mode) {
  const std::filesystem::path folder = std::filesystem::absolute(path).parent_path();
  std::string draft = folder / ".draft-XXXXXX";
  const Descriptor file(::mkostemp(draft.data(), O_CLOEXEC));
  if (!file || !write_all(file.get(), bytes) || ::fchmod(file.get(), mode) != 0 || ::fsync(file.get()) != 0 ||
      ::rename(draft.c_str(), path.c_str()) != 0) {
    const std::string cause = last_error();
    if (file) ::unlink(draft.c_str());
    throw Unfinished(
        fmt::format("{}: cannot be written: {}. Check the folder, its permissions and free space.",
                    path.string(), cause));
  }
  // The new name outlives a power cut only once its folder is on the disk too.
  const Descriptor listing(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (listing) ::fsync(listing.get());
}

std::filesystem::path program_folder() {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path();
}

std::filesystem::path data_folder() {
  std::filesystem::path in_build = program_folder() / "share/formtally";
  if (std::filesystem::exists(in_build)) return in_build;
  return program_folder().parent_path() / FORMTALLY_DATADIR / "formtally";
}

}  // namespace formtally
