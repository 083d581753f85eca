#include "batch/settle.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>

#include "base/files.h"
#include "batch/interrupt.h"

namespace formtally {
namespace {

// A writer that has been silent this long has hung or has forgotten to close, and is not waited for.
constexpr double kAbandonedSeconds = 600;

bool is_on_local_disk(int fd) {
  constexpr std::uint32_t kZfs = 0x2fc12fc1;
  constexpr std::array<std::uint32_t, 7> kLocal{EXT4_SUPER_MAGIC,
                                                XFS_SUPER_MAGIC,
                                                BTRFS_SUPER_MAGIC,
                                                F2FS_SUPER_MAGIC,
                                                OVERLAYFS_SUPER_MAGIC,
                                                TMPFS_MAGIC,
                                                kZfs};
  struct statfs disk {};
  return ::fstatfs(fd, &disk) == 0 &&
         std::count(kLocal.begin(), kLocal.end(), static_cast<std::uint32_t>(disk.f_type)) > 0;
}

// The system refuses a read lease on a file that is open for writing. Only a file's owner may ask.
std::optional<bool> has_writer(int fd) {
  // Should a writer come while we hold the lease, we are told with a signal that does nothing.
  ::fcntl(fd, F_SETSIG, SIGURG);
  if (::fcntl(fd, F_SETLEASE, F_RDLCK) != 0) return errno == EAGAIN ? std::optional(true) : std::nullopt;
  ::fcntl(fd, F_SETLEASE, F_UNLCK);
  return false;
}

double seconds_since(std::int64_t nanoseconds) {
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  return std::chrono::duration<double>(now - std::chrono::nanoseconds(nanoseconds)).count();
}

}  // namespace

std::optional<FileLook> look_at(const std::filesystem::path& file) {
  // Opening makes a share fetch the size and times afresh, where stat alone may answer from its cache.
  const Descriptor open(::open(file.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  const bool leased_to_writer = !open && errno == EWOULDBLOCK;
  struct stat facts {};
  if ((open ? ::fstat(open.get(), &facts) : ::stat(file.c_str(), &facts)) != 0) return std::nullopt;

  FileLook look{.stamp = stamp_of(facts), .being_written = leased_to_writer};
  if (open && is_on_local_disk(open.get())) {
    const std::optional<bool> writer = has_writer(open.get());
    look.being_written = writer.value_or(false);
    // A copy in progress may already bear its source's old date. Unless it is known to be closed, go by the
    // inode's time, which cannot be set back.
    const double since_write = seconds_since(look.stamp.modified);
    const double since_change = seconds_since(look.stamp.changed);
    look.age = writer == false ? std::max(since_write, since_change) : since_change;
  }
  return look;
}

bool Settling::has_settled(const std::string& path, const FileLook& look, double now) {
  Seen& seen = seen_.try_emplace(path, Seen{look.stamp, now}).first->second;
  if (seen.stamp != look.stamp) seen = {look.stamp, now};
  const double quiet = std::max(now - seen.since, look.age.value_or(0));
  const bool settled = quiet >= std::max(quiet_seconds_, look.being_written ? kAbandonedSeconds : 0);
  if (settled) seen_.erase(path);
  return settled;
}

std::vector<FoundFile> Settling::take_settled(std::vector<FoundFile>& files) {
  std::vector<FoundFile> settled;
  std::vector<FoundFile> changing;
  for (FoundFile& file : files) {
    stop_if_interrupted();
    const std::optional<FileLook> look = look_at(file.path());
    if (!look) {
      seen_.erase(file.path());
      continue;
    }
    file.stamp = look->stamp;
    (has_settled(file.path(), *look, steady_seconds()) ? settled : changing).push_back(std::move(file));
  }
  files = std::move(changing);
  return settled;
}

double steady_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace formtally
