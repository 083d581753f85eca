#include "study/filing.h"

#include <functional>
#include <utility>

#include "study/codec.h"
#include "study/file_rows.h"
#include "study/folder.h"

namespace formtally {

bool is_filed(Study& study, const Arrival& arrival) {
  return study.db().any(
      "SELECT 1 FROM seen JOIN files ON id = file WHERE seen.path = ?1 AND size = ?2 AND modified = ?3 "
      "AND changed = ?4 AND ?5 IN ('', name_pattern)",
      {arrival.path, arrival.stamp.size, arrival.stamp.modified, arrival.stamp.changed,
       arrival.name_pattern});
}

bool has_content(Study& study, const Original& original) {
  return study.db().any("SELECT 1 FROM files WHERE original = ? AND pages > 0", {original.hash});
}

std::set<int> pages_added(Study& study, const Original& original) {
  std::set<int> numbers;
  for (Rows rows = study.db().query("SELECT number FROM incoming WHERE original = ?", {original.hash});
       rows.next();) {
    numbers.insert(rows.integer(0));
  }
  return numbers;
}

struct Filing::Pending {
  explicit Pending(Study& study) : files(study) {}

  FileWriter files;
  std::vector<std::function<void()>> steps;
  std::set<std::string> originals;
  std::vector<FiledFile> filed;
};

Filing::Filing(Study& study) : study_(study), pending_(std::make_unique<Pending>(study)) {}

Filing::~Filing() = default;

void Filing::add_page(const Original& original, ReadPage page) {
  pending_->steps.emplace_back([this, hash = original.hash, number = page.number, key = std::move(page.key),
                                version = page.layouts_version, reading = encode_reading(page.reading)] {
    // A file is either wholly unreadable or has pages, whatever an interrupted run made of it.
    study_.db().run(number == 0 ? "DELETE FROM incoming WHERE original = ?"
                                : "DELETE FROM incoming WHERE original = ? AND number = 0",
                    {hash});
    study_.db().run("INSERT OR REPLACE INTO incoming VALUES (?, ?, ?, ?, ?)",
                    {hash, number, key, version, Blob{reading}});
  });
}

void Filing::add_file(Arrival arrival, Original original) {
  pending_->originals.insert(original.hash);
  pending_->steps.emplace_back([this, arrival = std::move(arrival), original = std::move(original)] {
    pending_->filed.push_back(pending_->files.add(arrival, original));
  });
}

void Filing::add_unopened(Arrival arrival, std::string cause) {
  pending_->steps.emplace_back([this, arrival = std::move(arrival), cause = std::move(cause)] {
    pending_->filed.push_back(pending_->files.add_unopened(arrival, cause));
  });
}

void Filing::replace_page(std::string page_id, ReadPage page) {
  pending_->steps.emplace_back([this, page_id = std::move(page_id), page = std::move(page)] {
    pending_->files.run();
    store_reading(study_.db(), page_id, page);
    // The pages of duplicate files are not read again, but a person may yet take one into a form.
    for (const std::string& copy :
         study_.db().texts("SELECT p.id FROM pages own JOIN files source ON source.id = own.file "
                           "JOIN files f ON f.original = source.original AND f.id <> source.id AND "
                           "f.duplicate_of IS NOT NULL "
                           "JOIN pages p ON p.file = f.id AND p.number = own.number WHERE own.id = ?",
                           {page_id})) {
      store_reading(study_.db(), copy, page);
    }
  });
}

void Filing::reopen_file(std::string page_id) {
  pending_->steps.emplace_back([this, page_id = std::move(page_id)] { pending_->files.reopen(page_id); });
}

std::vector<FiledFile> Filing::commit() {
  const auto steps = std::exchange(pending_->steps, {});
  const auto originals = std::exchange(pending_->originals, {});
  pending_->filed.clear();
  if (steps.empty()) return {};
  // No row may name an original that a power cut could still take away.
  for (const std::string& hash : originals) sync_to_disk(study_.original_path(hash));
  if (!originals.empty()) sync_to_disk(study_.folder() / kOriginalsFolder);
  Transaction transaction(study_.db());
  for (const auto& step : steps) step();
  transaction.commit();
  return std::move(pending_->filed);
}

std::vector<std::string> unopened_paths(Study& study) {
  return study.db().texts("SELECT path FROM files WHERE original = ''");
}

void forget_unopened(Study& study, const std::string& path) {
  Database& db = study.db();
  Transaction transaction(db);
  if (const std::int64_t file = db.number("SELECT id FROM files WHERE path = ? AND +original = ''", {path})) {
    if (drop_unused_page(db, db.text("SELECT id FROM pages WHERE file = ?", {file}).value_or(""))) {
      db.run("DELETE FROM files WHERE id = ?", {file});
    }
  }
  transaction.commit();
}

}  // namespace formtally
