#include "study/originals.h"

#include <fcntl.h>
#include <sodium.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <functional>

#include "base/error.h"
#include "study/folder.h"

namespace formtally {
namespace {

using Block = std::array<char, 1 << 16>;

// Fills the block unless the file ends. Negative on failure.
ssize_t read_block(const Descriptor& file, Block& block) {
  size_t filled = 0;
  while (filled < block.size()) {
    const ssize_t count = ::read(file.get(), block.data() + filled, block.size() - filled);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) return -1;
    if (count > 0) filled += count;
  }
  return static_cast<ssize_t>(filled);
}

// O_NONBLOCK, so that a pipe put in a file's place cannot hang the run.
Descriptor open_to_read(const std::filesystem::path& path) {
  return Descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
}

// content_hash, a block at a time. Nothing, with errno set, if the file cannot be read.
std::optional<Original> hash_blocks(const Descriptor& file,
                                    const std::function<void(std::string_view)>& take) {
  [[maybe_unused]] static const int fastest_code_chosen = sodium_init();
  if (!file) return std::nullopt;
  std::array<unsigned char, 32> digest{};
  crypto_generichash_state state;
  crypto_generichash_init(&state, nullptr, 0, digest.size());
  Original original;
  Block block;
  while (const ssize_t count = read_block(file, block)) {
    if (count < 0) return std::nullopt;
    crypto_generichash_update(&state, reinterpret_cast<const unsigned char*>(block.data()), count);
    take({block.data(), static_cast<size_t>(count)});
    original.size += count;
  }
  crypto_generichash_final(&state, digest.data(), digest.size());
  std::array<char, 65> hex{};
  original.hash = sodium_bin2hex(hex.data(), hex.size(), digest.data(), digest.size());
  return original;
}

// A copy under way. Its lock tells the next scan that it is no leftover.
class OriginalDraft {
 public:
  explicit OriginalDraft(const Study& study) : name_(study.folder() / kDraftsFolder / "XXXXXX") {
    make_private_folder(study.folder() / kDraftsFolder, study.settings().group_access);
    file_ = Descriptor(::mkostemp(name_.data(), O_CLOEXEC));
    if (!file_) fail_to_write(study.folder() / kDraftsFolder);
    ::flock(file_.get(), LOCK_EX);
    ::fchmod(file_.get(), study.file_mode());
  }
  OriginalDraft(const OriginalDraft&) = delete;
  OriginalDraft& operator=(const OriginalDraft&) = delete;
  ~OriginalDraft() {
    if (!name_.empty()) ::unlink(name_.c_str());
  }

  void append(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t count = ::write(file_.get(), bytes.data(), bytes.size());
      if (count < 0 && errno != EINTR) fail_to_write(std::filesystem::path(name_).parent_path());
      if (count > 0) bytes.remove_prefix(count);
    }
  }

  void become(const std::filesystem::path& path) {
    // Starting the write now leaves the later fsync next to nothing to wait for.
    ::sync_file_range(file_.get(), 0, 0, SYNC_FILE_RANGE_WRITE);
    if (::rename(name_.c_str(), path.c_str()) != 0) fail_to_write(path);
    name_.clear();
  }

 private:
  std::string name_;
  Descriptor file_;
};

}  // namespace

std::optional<Original> measure_file(const std::filesystem::path& path) {
  return hash_blocks(open_to_read(path), [](std::string_view) {});
}

Original keep_original(const Study& study, const std::filesystem::path& source) {
  OriginalDraft draft(study);
  const auto original =
      hash_blocks(open_to_read(source), [&](std::string_view bytes) { draft.append(bytes); });
  if (!original) throw UsageError(std::generic_category().message(errno));
  const std::filesystem::path path = study.original_path(original->hash);
  // A sound copy is durable already, so it stays. One torn by a power cut, or damaged since, is mended.
  const std::optional<Original> present = measure_file(path);
  if (!present || present->hash != original->hash) {
    make_private_folder(path.parent_path(), study.settings().group_access);
    draft.become(path);
  }
  return *original;
}

bool completes(const std::filesystem::path& later, const std::filesystem::path& earlier) {
  const Descriptor whole = open_to_read(later);
  const Descriptor part = open_to_read(earlier);
  Block whole_block;
  Block part_block;
  while (const ssize_t count = read_block(part, part_block)) {
    if (count < 0) return false;
    whole_block.fill(0);
    if (read_block(whole, whole_block) < 0) return false;
    const auto agree = [](char before, char after) { return before == 0 || before == after; };
    if (!std::equal(part_block.begin(), part_block.begin() + count, whole_block.begin(), agree)) return false;
  }
  return true;
}

}  // namespace formtally
