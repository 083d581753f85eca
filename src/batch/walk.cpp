#include "batch/walk.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <deque>
#include <set>

#include "base/error.h"
#include "base/text.h"
#include "batch/interrupt.h"
#include "intake/clutter.h"

namespace formtally {
namespace {

namespace fs = std::filesystem;

bool lies_within(const fs::path& inner, const fs::path& outer) {
  return std::mismatch(outer.begin(), outer.end(), inner.begin(), inner.end()).first == outer.end();
}

bool is_study_folder(const fs::path& folder) {
  std::error_code ignored;
  return fs::exists(folder / kDatabaseName, ignored) && fs::is_directory(folder / "originals", ignored);
}

bool comes_before(const FoundFile& a, const FoundFile& b) {
  if (a.folder == b.folder || a.folder->path == b.folder->path) return natural_less(a.leaf, b.leaf);
  return natural_less(a.folder->path.native(), b.folder->path.native());
}

// An entry of the folder that really holds it, however the user spelt its path.
FoundFile locate(const fs::path& typed) {
  std::error_code error;
  const bool is_folder = fs::is_directory(typed, error);
  const fs::path whole = fs::absolute(typed);
  fs::path real = fs::weakly_canonical(is_folder ? whole : whole.parent_path(), error);
  if (error) real = is_folder ? whole : whole.parent_path();
  if (is_folder) return {std::make_shared<FoundFolder>(FoundFolder{real.parent_path(), {}}), real.filename()};
  return {std::make_shared<FoundFolder>(FoundFolder{real, real.filename()}), whole.filename()};
}

class Walker {
 public:
  explicit Walker(const WalkRules& rules) : rules_(rules) {
    for (const fs::path& folder : rules.skipped_folders) first_visit(folder);
  }

  Listing list(const std::vector<fs::path>& paths) {
    std::vector<FoundFile> named;
    std::transform(paths.begin(), paths.end(), std::back_inserter(named), locate);
    sort_files(named);
    for (const FoundFile& entry : named) visit(entry, true);
    // Links come last, so that a folder with two ways in goes by its own name.
    for (; !links_.empty(); links_.pop_front()) enter(links_.front());

    std::vector<FoundFile>& files = listing_.files;
    sort_files(files);
    const auto same = [](const FoundFile& a, const FoundFile& b) { return !comes_before(a, b); };
    files.erase(std::unique(files.begin(), files.end(), same), files.end());
    return std::move(listing_);
  }

 private:
  bool first_visit(const fs::path& folder) {
    struct stat facts {};
    return ::stat(folder.c_str(), &facts) != 0 || visited_.insert({facts.st_dev, facts.st_ino}).second;
  }

  void obstruct(const FoundFile& entry, std::string_view what, int error) {
    listing_.obstacles.push_back(
        {entry, fmt::format("{}: {}. Check its permissions and that its disk or share is there.", what,
                            std::generic_category().message(error))});
  }

  void visit(FoundFile entry, bool named) {
    stop_if_interrupted();
    const fs::path path = entry.path();
    struct stat facts {};
    std::error_code ignored;
    if (::stat(path.c_str(), &facts) != 0) {
      const int error = errno;
      const bool vanished = error == ENOENT && !named && !fs::is_symlink(path, ignored);
      const bool hidden = entry.leaf.starts_with('.') && !named;
      if (!vanished && !hidden && error != ELOOP) obstruct(entry, "cannot be opened", error);
    } else if (S_ISDIR(facts.st_mode)) {
      if (!named && (is_clutter_folder(path) || is_study_folder(path))) return;
      if (!fs::is_symlink(path, ignored)) return enter(entry);
      if (!leads_upward(entry)) links_.push_back(entry);
    } else {
      entry.stamp = stamp_of(facts);
      if (S_ISREG(facts.st_mode) && rules_.is_known(entry)) {
        ++listing_.known;
      } else if (!S_ISREG(facts.st_mode) || is_clutter(path)) {
        ++listing_.clutter;
      } else {
        listing_.files.push_back(std::move(entry));
      }
    }
  }

  static bool leads_upward(const FoundFile& link) {
    std::error_code error;
    const fs::path target = fs::canonical(link.path(), error);
    return lies_within(link.folder->path, target) ||
           lies_within(fs::canonical(link.folder->path, error), target);
  }

  void enter(const FoundFile& entry) {
    if (!first_visit(entry.path())) return;
    const auto folder = std::make_shared<FoundFolder>(FoundFolder{entry.path(), entry.name()});
    std::vector<std::string> leaves;
    std::error_code error;
    for (fs::directory_iterator it(folder->path, error), end; !error && it != end; it.increment(error)) {
      leaves.push_back(it->path().filename());
    }
    if (error) obstruct(entry, "this folder cannot be listed", error.value());
    std::sort(leaves.begin(), leaves.end(), natural_less);
    for (std::string& leaf : leaves) visit({folder, std::move(leaf)}, false);
  }

  const WalkRules& rules_;
  Listing listing_;
  std::set<std::pair<dev_t, ino_t>> visited_;
  std::deque<FoundFile> links_;
};

}  // namespace

Arrival FoundFile::arrival(const std::string& name_pattern) const {
  return {path(), name(), folder->path, natural_key(leaf), name_pattern, stamp};
}

Listing walk(const std::vector<fs::path>& paths, const WalkRules& rules) { return Walker(rules).list(paths); }

void sort_files(std::vector<FoundFile>& files) { std::stable_sort(files.begin(), files.end(), comes_before); }

void check_scan_path(const fs::path& path, const fs::path& study) {
  struct stat facts {};
  if (::stat(path.c_str(), &facts) != 0) {
    throw UsageError(fmt::format("{}: {}. Check the name, and that its disk or share is there.",
                                 printable(path.native()), std::generic_category().message(errno)));
  }
  if (!S_ISREG(facts.st_mode) && !S_ISDIR(facts.st_mode)) {
    throw UsageError(fmt::format("{}: is neither a file nor a folder. Save the scan as a file first.",
                                 printable(path.native())));
  }
  std::error_code no_study_yet;
  if (fs::equivalent(path, study, no_study_yet)) {
    throw UsageError(fmt::format("{}: is the study as well. Give the study a folder of its own with --study.",
                                 printable(path.native())));
  }
  if (is_study_folder(path)) {
    throw UsageError(fmt::format("{}: is a study. Name the folder of scans, and give the study with --study.",
                                 printable(path.native())));
  }
}

bool is_within_any(const fs::path& path, const std::vector<fs::path>& paths) {
  return std::any_of(paths.begin(), paths.end(),
                     [&](const fs::path& outer) { return lies_within(path, locate(outer).path()); });
}

FileStamp stamp_of(const struct stat& facts) {
  const auto nanoseconds = [](const timespec& time) {
    // Copiers with a flat clock battery write dates that 64 bits of nanoseconds cannot hold.
    constexpr std::int64_t kLatestSecond = 9'000'000'000;
    return std::clamp<std::int64_t>(time.tv_sec, 0, kLatestSecond) * 1'000'000'000 + time.tv_nsec;
  };
  return {facts.st_size, nanoseconds(facts.st_mtim), nanoseconds(facts.st_ctim)};
}

}  // namespace formtally
