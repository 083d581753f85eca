#include "batch/reread.h"

#include <fmt/core.h>

#include "base/text.h"
#include "batch/clerk.h"
#include "batch/originals.h"
#include "batch/page_reader.h"
#include "batch/regroup.h"
#include "study/pages.h"

namespace formtally {
namespace {

class Rereader {
 public:
  Rereader(Study& study, const PageReader& reader, Reread& tally)
      : study_(study), reader_(reader), tally_(tally), clerk_(study, reader.work()) {}

  void reread(const std::vector<PageSource>& sources) {
    size_t next = 0;
    clerk_.run([&]() -> std::optional<Task> {
      if (next == sources.size()) return std::nullopt;
      const PageSource& source = sources[next++];
      if (source.original != open_hash_) open(source.original);
      if (!open_) return pass_over(source);
      if (source.ref.page == 0) return reopen(source);
      return read_again(source, 1.0 * next / sources.size());
    });
  }

 private:
  void open(const std::string& hash) {
    open_hash_ = hash;
    open_.reset();
    if (hash.empty()) return;
    const std::optional<Original> found = measure_file(study_.original_path(hash));
    if (found && found->hash == hash) open_ = open_scan(study_, study_.original_path(hash));
  }

  Task pass_over(const PageSource& source) {
    return just([this, &source] {
      if (source.original.empty()) return;
      complain(source, "its stored original is lost or changed. Run formtally verify.");
    });
  }

  Task read_again(const PageSource& source, double share) {
    const PageTicket ticket{*open_, source.ref.page, source.original, source.ref.file};
    return [this, ticket, share, &source]() -> Conclusion {
      return [this, share, &source, page = reader_.read(ticket)]() mutable {
        clerk_.page_done("Reading again", share);
        if (page.key.empty() && was_decoded(source)) {
          return complain(source, fmt::format("page {} keeps its earlier reading: {}", source.ref.page,
                                              page.reading.detail));
        }
        count(page);
        clerk_.filing().replace_page(source.ref.id, std::move(page));
      };
    };
  }

  // A file that was wholly unreadable may open under a newer decoder or wider limits.
  Task reopen(const PageSource& source) {
    return [this, &source, scan = *open_]() -> Conclusion {
      std::vector<ReadPage> pages;
      for (int number = 1; number <= scan.page_count(); ++number) {
        pages.push_back(reader_.read({scan, number, source.original, source.ref.file}));
      }
      if (pages.empty()) pages.push_back(reader_.unreadable(0, scan.failure()));
      return [this, &source, pages = std::move(pages)] {
        if (pages.front().number == 0) return clerk_.filing().replace_page(source.ref.id, pages.front());
        const auto size = std::filesystem::file_size(study_.original_path(source.original));
        for (const ReadPage& page : pages) {
          count(page);
          clerk_.filing().add_page({source.original, static_cast<std::int64_t>(size)}, page);
        }
        clerk_.filing().reopen_file(source.ref.id);
      };
    };
  }

  bool was_decoded(const PageSource& source) {
    const auto stored = clerk_.ask([&](Study& study) { return find_page(study, source.ref.id); });
    return stored && !stored->key.empty();
  }

  void count(const ReadPage& page) {
    ++tally_.pages;
    tally_.recognised += page.reading.kind == PageKind::form ? 1 : 0;
  }

  void complain(const PageSource& source, std::string_view cause) {
    const std::string problem = fmt::format("{}: {}", printable(source.ref.file), cause);
    if (std::count(tally_.problems.begin(), tally_.problems.end(), problem) == 0)
      tally_.problems.push_back(problem);
  }

  const Study& study_;
  const PageReader& reader_;
  Reread& tally_;
  Clerk clerk_;
  std::string open_hash_;
  std::optional<ScanFile> open_;
};

}  // namespace

void reread_pages(Study& study, PageReader& reader, Reread& tally) {
  const std::vector<PageSource> sources = pages_to_reread(study);
  if (sources.empty()) return;
  reader.refresh(study);
  Rereader(study, reader, tally).reread(sources);
}

Reread reread(Study& study, const Work& work) {
  Reread tally;
  PageReader reader(work);
  // With no page to read as well, so that a new layout is indexed now and not by the night's scan.
  reader.refresh(study);
  reread_pages(study, reader, tally);
  regroup(study, work);
  return tally;
}

}  // namespace formtally
