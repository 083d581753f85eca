#include "batch/originals.h"

#include <algorithm>

#include "batch/interrupt.h"

namespace formtally {
namespace {

constexpr size_t kOpenOriginals = 4;

}  // namespace

ScanFile open_scan(const Study& study, const std::filesystem::path& file) {
  return ScanFile(file, {.seconds_a_page = study.settings().limits.seconds_per_page, .stop = &interrupted()});
}

ScanFile Originals::open(const std::string& hash) {
  const std::lock_guard lock(mutex_);
  const auto found =
      std::find_if(recent_.begin(), recent_.end(), [&](const auto& entry) { return entry.first == hash; });
  if (found != recent_.end()) {
    recent_.splice(recent_.begin(), recent_, found);
  } else {
    recent_.emplace_front(hash, open_scan(study_, study_.original_path(hash)));
    if (recent_.size() > kOpenOriginals) recent_.pop_back();
  }
  return recent_.front().second;
}

Page Originals::page(const PageSource& source, Detail detail) {
  const int number = source.ref.page;
  if (number < 1) return {.failure = "its file is unreadable"};
  const ScanFile file = open(source.original);
  if (number <= file.page_count()) return file.page(number, detail);
  return {.number = number, .failure = file.failure().empty() ? "its file has no such page" : file.failure()};
}

}  // namespace formtally
