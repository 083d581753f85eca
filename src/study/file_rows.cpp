#include "study/file_rows.h"

#include <fmt/core.h>

#include <map>

#include "base/text.h"
#include "base/time.h"
#include "study/codec.h"

namespace formtally {
namespace {

bool is_gone(const std::string& path) {
  std::error_code unknown;
  return !std::filesystem::exists(path, unknown) && !unknown;
}

// From the page's content alone if that is new to the study, so that it is the same on any machine.
std::string new_page_id(Database& db, const std::string& content, const std::string& where) {
  constexpr size_t kDigits = 12;
  std::string hash = hash_of_parts({content});
  while (db.any("SELECT 1 FROM pages WHERE id = ?", {"P" + hash.substr(0, kDigits)})) {
    hash = hash_of_parts({hash, where});
  }
  return "P" + hash.substr(0, kDigits);
}

}  // namespace

std::int64_t FileWriter::run() {
  const std::int64_t open = db_.number(
      "SELECT number FROM runs WHERE number = (SELECT max(number) FROM runs) "
      "AND finished = ''");
  return open != 0 ? open : db_.insert("INSERT INTO runs (started) VALUES (?)", {utc_now()});
}

FiledFile FileWriter::add(const Arrival& arrival, const Original& original) {
  forget_unopened(study_, arrival.path);
  if (const std::int64_t file = same_file(arrival, original)) {
    db_.run("DELETE FROM incoming WHERE original = ?", {original.hash});
    note_seen(file, arrival);
    return {.name = arrival.name, .outcome = FileOutcome::unchanged};
  }
  const std::int64_t first =
      db_.number("SELECT id FROM files WHERE original = ? AND pages > 0", {original.hash});
  if (first != 0) {
    db_.run(
        "INSERT OR REPLACE INTO incoming SELECT ?, number, key, read_with, reading FROM pages JOIN readings "
        "ON page = serial WHERE file = ?",
        {original.hash, first});
  }
  std::int64_t file = shorter_self(arrival, original);
  // Pages that are in forms stay there, even if their file has grown into a copy of another.
  const bool was_read = db_.number("SELECT pages FROM files WHERE id = ?", {file}) > 0;
  const FileOutcome outcome = first != 0 && !was_read ? FileOutcome::duplicate
                              : file != 0             ? FileOutcome::grown
                                                      : FileOutcome::added;
  if (file == 0) file = insert_file(arrival, true);
  describe(file, arrival);
  db_.run("UPDATE files SET original = ?, duplicate_of = (SELECT name FROM files WHERE id = ?) WHERE id = ?",
          {original.hash, outcome == FileOutcome::duplicate ? first : 0, file});
  db_.run("INSERT OR IGNORE INTO originals VALUES (?, ?, ?)", {original.hash, original.size, arrival.name});
  note_seen(file, arrival);
  take_incoming(file, original.hash);
  return report(file, outcome);
}

FiledFile FileWriter::add_unopened(const Arrival& arrival, const std::string& cause) {
  const ReadPage failure{.reading = {.kind = PageKind::unreadable, .detail = cause}};
  std::int64_t file = db_.number("SELECT id FROM files WHERE path = ? AND original = ''", {arrival.path});
  if (file == 0) {
    file = insert_file(arrival, false);
    describe(file, arrival);
  }
  place_page(file, db_.text("SELECT id FROM pages WHERE file = ?", {file}).value_or(""), failure);
  return report(file, FileOutcome::added);
}

void FileWriter::reopen(const std::string& page_id) {
  const std::int64_t file = db_.number("SELECT file FROM pages WHERE id = ?", {page_id});
  const std::string hash = db_.text("SELECT original FROM files WHERE id = ?", {file}).value_or("");
  if (!db_.any("SELECT 1 FROM incoming WHERE original = ?", {hash})) return;
  db_.run(
      "UPDATE files SET duplicate_of = (SELECT name FROM files WHERE original = ?1 AND pages > 0 AND id < "
      "?2) "
      "WHERE id = ?2",
      {hash, file});
  take_incoming(file, hash);
}

// The row of this very file, found again where it was or after its whole folder was moved.
std::int64_t FileWriter::same_file(const Arrival& arrival, const Original& original) {
  if (const std::int64_t file =
          db_.number("SELECT id FROM files WHERE path = ?1 AND +original = ?2 UNION ALL "
                     "SELECT id FROM seen JOIN files ON id = file WHERE seen.path = ?1 AND original = ?2",
                     {arrival.path, original.hash})) {
    return file;
  }
  for (Rows rows = db_.query("SELECT id, path FROM files WHERE original = ? AND name = ?",
                             {original.hash, arrival.name});
       rows.next();) {
    if (is_gone(rows.text(1))) return rows.number(0);
  }
  return 0;
}

// The file that this one is a fuller version of: under the same name, or one that it has been renamed from.
std::int64_t FileWriter::shorter_self(const Arrival& arrival, const Original& original) {
  if (const std::int64_t last = db_.number("SELECT file FROM seen WHERE path = ?", {arrival.path})) {
    const std::string earlier = db_.text("SELECT original FROM files WHERE id = ?", {last}).value_or("");
    const bool had_pages = db_.any("SELECT 1 FROM pages WHERE file = ? AND key <> ''", {last});
    if (had_pages ? holds_all_pages(original, last)
                  : completes(study_.original_path(original.hash), study_.original_path(earlier))) {
      return last;
    }
  }
  for (Rows rows = db_.query(
           "SELECT f.id, path FROM pages p JOIN files f ON f.id = file JOIN stacks s ON s.id = stack "
           "WHERE key = (SELECT key FROM incoming WHERE original = ?1 AND number = 1 AND key <> '') "
           "AND number = 1 AND kind <> 'blank' AND s.name = ?2 AND duplicate_of IS NULL AND original <> ?1",
           {original.hash, arrival.folder});
       rows.next();) {
    if (is_gone(rows.text(1)) && holds_all_pages(original, rows.number(0))) return rows.number(0);
  }
  return 0;
}

bool FileWriter::holds_all_pages(const Original& original, std::int64_t file) {
  std::map<std::string, int> spare;
  const std::vector<std::string> keys =
      db_.texts("SELECT key FROM incoming WHERE original = ?", {original.hash});
  for (const std::string& key : keys) ++spare[key];
  const std::vector<std::string> earlier = db_.texts("SELECT key FROM pages WHERE file = ?", {file});
  for (const std::string& key : earlier) {
    if (!key.empty() && --spare[key] < 0) return false;
  }
  return keys.size() >= earlier.size();
}

std::int64_t FileWriter::insert_file(const Arrival& arrival, bool counts_as_use) {
  db_.run("INSERT OR IGNORE INTO stacks (name, template) VALUES (?, '')", {arrival.folder});
  const std::int64_t stack =
      db_.number("SELECT id FROM stacks WHERE name = ? AND template = ''", {arrival.folder});
  // A name used a second time starts a new round, so that tonight's scan2 never follows last night's scan1.
  if (counts_as_use) {
    db_.run(
        "UPDATE stacks SET round = round + 1 WHERE id = ? AND round IN (SELECT round FROM files WHERE path = "
        "?)",
        {stack, arrival.path});
  }
  return db_.insert(
      "INSERT INTO files (path, name, name_pattern, stack, round, original, run) "
      "SELECT '', '', '', id, round, '', 0 FROM stacks WHERE id = ?",
      {stack});
}

void FileWriter::describe(std::int64_t file, const Arrival& arrival) {
  const std::int64_t round = db_.number("SELECT round FROM files WHERE id = ?", {file});
  const std::string position =
      fmt::format("{}\x01{:06}{}\x01{:09}", natural_key(arrival.folder), round, arrival.order, file);
  db_.run("UPDATE files SET path = ?, name = ?, position = ?, run = ? WHERE id = ?",
          {arrival.path, arrival.name, position, run(), file});
}

void FileWriter::note_seen(std::int64_t file, const Arrival& arrival) {
  db_.run("INSERT OR REPLACE INTO seen VALUES (?, ?, ?, ?, ?)",
          {arrival.path, arrival.stamp.size, arrival.stamp.modified, arrival.stamp.changed, file});
  if (arrival.name_pattern.empty() ||
      db_.run("UPDATE files SET name_pattern = ?1 WHERE id = ?2 AND name_pattern <> ?1",
              {arrival.name_pattern, file}) == 0) {
    return;
  }
  run();
  db_.run("UPDATE pages SET changed = 1 WHERE file = ?", {file});
  for (const std::string& page : db_.texts("SELECT id FROM pages WHERE file = ?", {file})) {
    mark_stacks_stale(db_, page);
  }
}

void FileWriter::take_incoming(std::int64_t file, const std::string& hash) {
  if (!db_.any("SELECT 1 FROM incoming WHERE original = ?", {hash})) {
    throw std::logic_error("a file was added before its pages");
  }
  // The pages that the file has already keep their ids, and so their decisions.
  std::multimap<std::string, std::string> by_key;
  for (Rows rows = db_.query("SELECT key, id FROM pages WHERE file = ? ORDER BY number", {file});
       rows.next();) {
    by_key.emplace(rows.text(0), rows.text(1));
  }
  std::erase_if(by_key,
                [&](const auto& page) { return page.first.empty() && drop_unused_page(db_, page.second); });
  // Those left that could not be decoded have been keyed by hand, and stand for the page of their number.
  const auto earlier_id = [&](const ReadPage& page) {
    auto found = by_key.lower_bound(page.key);
    if (page.key.empty() || found == by_key.end() || found->first != page.key) {
      found = by_key.lower_bound("");
      if (found == by_key.end() || !found->first.empty() ||
          db_.number("SELECT number FROM pages WHERE id = ?", {found->second}) > page.number) {
        return std::string();
      }
    }
    return by_key.extract(found).mapped();
  };
  for (Rows rows = db_.query(
           "SELECT number, key, reading, read_with FROM incoming WHERE original = ? ORDER BY number", {hash});
       rows.next();) {
    const ReadPage page{rows.integer(0), rows.text(1), decode_reading(rows.text(2)), rows.number(3)};
    place_page(file, earlier_id(page), page);
  }
  db_.run("DELETE FROM incoming WHERE original = ?", {hash});
  db_.run("UPDATE files SET pages = (SELECT max(number) FROM pages WHERE file = ?1) WHERE id = ?1", {file});
}

// A new row if `page_id` is empty.
void FileWriter::place_page(std::int64_t file, std::string page_id, const ReadPage& page) {
  const std::string number = fmt::format("{:06}", page.number);
  if (page_id.empty()) {
    const std::string name = db_.text("SELECT name FROM files WHERE id = ?", {file}).value_or("");
    page_id = new_page_id(db_, page.key.empty() ? name + number : page.key, name + number);
    db_.run("INSERT INTO pages (id, file, number, position, run) VALUES (?, ?, 0, '', ?)",
            {page_id, file, run()});
  }
  db_.run(
      "UPDATE pages SET number = ?, position = (SELECT position FROM files WHERE id = file) || ? WHERE id = "
      "?",
      {page.number, number, page_id});
  store_reading(db_, page_id, page);
}

FiledFile FileWriter::report(std::int64_t file, FileOutcome outcome) {
  FiledFile filed{.name = db_.text("SELECT name FROM files WHERE id = ?", {file}).value_or(""),
                  .outcome = outcome,
                  .pages = static_cast<int>(db_.number("SELECT pages FROM files WHERE id = ?", {file}))};
  for (Rows rows = db_.query(
           "SELECT number, outline FROM pages WHERE file = ? AND kind = 'unreadable' ORDER BY number",
           {file});
       rows.next();) {
    const std::string cause = decode_reading(rows.text(1)).detail;
    filed.unreadable.push_back(rows.integer(0) == 0 ? cause
                                                    : fmt::format("page {}: {}", rows.integer(0), cause));
  }
  return filed;
}

}  // namespace formtally
