#include "batch/feed.h"

#include <set>

#include "base/error.h"
#include "batch/clerk.h"
#include "batch/originals.h"

namespace formtally {
namespace {

bool has_changed(const FoundFile& file) {
  struct stat facts {};
  return ::stat(file.path().c_str(), &facts) == 0 && stamp_of(facts) != file.stamp;
}

// Gives each file as a task a page, and then one that files it.
class Feeder {
 public:
  Feeder(Study& study, const std::string& name_pattern, const PageReader& reader, Fed& fed)
      : study_(study),
        name_pattern_(name_pattern),
        reader_(reader),
        fed_(fed),
        clerk_(study, reader.work(), [this](const FiledFile& file) { count(file.outcome); }) {}

  void feed(const std::vector<FoundFile>& files) {
    size_t next = 0;
    clerk_.run([&]() -> std::optional<Task> {
      if (current_) return next_of_current();
      if (next == files.size()) return std::nullopt;
      const double share = 1.0 / files.size();
      const double before = share * next;
      return begin({.file = &files[next++], .share_before = before, .share = share});
    });
    fed_.counts.pages_read += clerk_.pages_done();
  }

 private:
  struct Current {
    const FoundFile* file = nullptr;
    double share_before = 0;
    double share = 0;
    Original original;
    std::optional<ScanFile> scan;  // Only if its pages are needed.
    std::set<int> added_before;
    int page = 0;
  };

  Task begin(Current current) {
    const FoundFile& file = *current.file;
    StageClock clock(reader_.work().times, Stage::copy);
    try {
      current.original = keep_original(study_, file.path());
    } catch (const UsageError& error) {
      std::error_code unsure;
      if (!std::filesystem::exists(file.path(), unsure) && !unsure) return just([] {});
      return just([this, obstacle = Obstacle{file, error.what()}] { fed_.obstacles.push_back(obstacle); });
    }
    if (has_changed(file)) return just([this, &file] { fed_.changed.push_back(file); });

    const Original& original = current.original;
    if (begun_.insert(original.hash).second &&
        !clerk_.ask([&](Study& study) { return has_content(study, original); })) {
      current.added_before = clerk_.ask([&](Study& study) { return pages_added(study, original); });
      clock.enter(Stage::decode);
      current.scan = open_scan(study_, study_.original_path(original.hash));
    }
    current_ = std::move(current);
    return next_of_current();
  }

  Task next_of_current() {
    Current& current = *current_;
    const int pages = current.scan ? current.scan->page_count() : 0;
    do {
      ++current.page;
    } while (current.added_before.contains(current.page));
    if (current.page > pages) return end_current();

    const PageTicket ticket{*current.scan, current.page, current.original.hash, current.file->name()};
    const double share = current.share_before + current.share * current.page / pages;
    return [this, ticket, share, original = current.original]() -> Conclusion {
      return [this, share, original, page = reader_.read(ticket)]() mutable {
        clerk_.filing().add_page(original, std::move(page));
        clerk_.page_done("Reading", share);
      };
    };
  }

  Task end_current() {
    const Current current = *std::exchange(current_, std::nullopt);
    std::optional<ReadPage> refusal;
    if (current.scan && current.scan->page_count() == 0 && !current.added_before.contains(0)) {
      refusal = reader_.unreadable(0, current.scan->failure());
    }
    return just([this, refusal, file = current.file, original = current.original] {
      if (refusal) clerk_.filing().add_page(original, *refusal);
      clerk_.filing().add_file(file->arrival(name_pattern_), original);
    });
  }

  void count(FileOutcome outcome) {
    FileCounts& counts = fed_.counts;
    ++(outcome == FileOutcome::added       ? counts.added
       : outcome == FileOutcome::grown     ? counts.grown
       : outcome == FileOutcome::duplicate ? counts.duplicate
                                           : counts.unchanged);
  }

  const Study& study_;
  const std::string& name_pattern_;
  const PageReader& reader_;
  Fed& fed_;
  Clerk clerk_;
  std::optional<Current> current_;
  std::set<std::string> begun_;  // Contents that may not be committed yet.
};

}  // namespace

void feed_files(Study& study, const std::vector<FoundFile>& files, const std::string& name_pattern,
                PageReader& reader, Fed& fed) {
  if (files.empty()) return;
  reader.refresh(study);
  Feeder(study, name_pattern, reader, fed).feed(files);
}

}  // namespace formtally
