#include "study/runs.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

#include "base/time.h"
#include "study/database.h"
#include "study/folder.h"

namespace formtally {
namespace {

void clear_drafts(const std::filesystem::path& folder) {
  std::error_code none_yet;
  for (const auto& entry : std::filesystem::directory_iterator(folder, none_yet)) {
    const Descriptor draft(::open(entry.path().c_str(), O_RDWR | O_CLOEXEC));
    if (draft && ::flock(draft.get(), LOCK_EX | LOCK_NB) == 0) ::unlink(entry.path().c_str());
  }
}

}  // namespace

std::optional<ScanLock> ScanLock::try_take(const Study& study) {
  const std::filesystem::path path = study.folder() / "scan.lock";
  Descriptor file = open_in_study(path, O_RDWR | O_CREAT, study.file_mode());
  if (::flock(file.get(), LOCK_EX | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK) fail_to_write(path);
    return std::nullopt;
  }
  clear_drafts(study.folder() / kDraftsFolder);
  return ScanLock(std::move(file));
}

std::optional<Run> finish_run(Study& study) {
  Database& db = study.db();
  if (!db.any("SELECT 1 FROM runs WHERE finished = ''")) return std::nullopt;
  // This also makes durable all that the run committed before.
  Transaction transaction(db, Durability::at_once);
  db.run("UPDATE runs SET finished = ? WHERE finished = ''", {utc_now()});
  const Run run = list_runs(study).back();
  transaction.commit();
  return run;
}

std::vector<Run> list_runs(Study& study) {
  std::vector<Run> runs;
  for (Rows rows = study.db().query("SELECT number, started, finished FROM runs ORDER BY number");
       rows.next();) {
    runs.push_back({rows.integer(0), rows.text(1), rows.text(2)});
  }
  return runs;
}

}  // namespace formtally
