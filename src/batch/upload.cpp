#include "batch/upload.h"

#include <climits>

#include "base/error.h"
#include "batch/feed.h"
#include "batch/regroup.h"
#include "study/pages.h"
#include "study/runs.h"

namespace formtally {

std::vector<PageRef> add_upload(Study& study, std::string_view name, std::string_view bytes) {
  // Inside the study, since a scan is health data wherever it lies.
  const TempFolder temp(study.folder());
  std::string leaf = std::filesystem::path(name).filename();
  if (leaf.empty() || leaf == "." || leaf == ".." || leaf.size() > NAME_MAX ||
      leaf.find('\0') != std::string::npos) {
    leaf = "upload";
  }
  FoundFile file{std::make_shared<FoundFolder>(FoundFolder{temp.path(), "uploaded"}), leaf};
  write_file(file.path(), bytes);
  struct stat facts {};
  if (::stat(file.path().c_str(), &facts) == 0) file.stamp = stamp_of(facts);

  const Work work;
  PageReader reader(work);
  Fed fed;
  feed_files(study, {file}, "", reader, fed);
  if (!fed.obstacles.empty()) throw Unfinished(leaf + ": " + fed.obstacles.front().cause);
  regroup(study, work);
  // A scan that is under way ends the run itself.
  if (const std::optional<ScanLock> lock = ScanLock::try_take(study)) finish_run(study);

  std::vector<PageRef> pages;
  for (const PageSource& source : pages_of_path(study, file.path().native())) pages.push_back(source.ref);
  return pages;
}

}  // namespace formtally
