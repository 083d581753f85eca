#include "study/page_rows.h"

#include <fmt/core.h>

#include "form/ink_likeness.h"
#include "study/codec.h"

namespace formtally {
namespace {

// Bounds the cost of a page where very many share one bucket. The nearest in time are compared first.
constexpr int kMostTwinCandidates = 400;
constexpr size_t kMostRememberedPages = 1000;

}  // namespace

StoredPage stored_page(const Rows& row) {
  StoredPage page{.ref = {row.text(0), row.text(1), row.integer(2)},
                  .key = row.text(3),
                  .original = row.text(4),
                  .path = row.text(5),
                  .name_pattern = row.text(6),
                  .file_id = row.integer(7),
                  .file_pages = row.integer(8),
                  .round = row.integer(9),
                  .elsewhere = row.flag(10),
                  .reading = decode_reading(row.text(11))};
  if (const auto twin = row.optional_text(12)) {
    page.same_as = PageRef{*twin, row.text(13), row.integer(14)};
    page.identical = row.text(15) == page.key;
  }
  return page;
}

PageReading reading_of(Database& db, std::string_view page_id) {
  return decode_reading(
      db.text("SELECT reading FROM readings WHERE page = (SELECT serial FROM pages WHERE id = ?)", {page_id})
          .value_or(""));
}

struct ReadingWriter::Row {
  std::string id;
  std::int64_t serial = 0;
  std::optional<std::string> bucket;
};

void ReadingWriter::write(const std::string& page_id, const ReadPage& page) {
  Row row{.id = page_id};
  bool duplicate = false;
  {
    Rows found = db_.query(
        "SELECT serial, duplicate_of IS NOT NULL FROM pages JOIN files ON files.id = file WHERE pages.id = ?",
        {page_id});
    if (!found.next()) return;  // Its file has been taken over since the page was listed.
    row.serial = found.number(0);
    duplicate = found.flag(1);
  }
  const PageReading& reading = page.reading;
  const bool comparable = reading.kind == PageKind::form && !duplicate;
  if (const std::string bucket = comparable ? ink_bucket(reading.marks) : ""; !bucket.empty()) {
    row.bucket = fmt::format("{}/{}/{}", reading.layout_id, reading.layout_page, bucket);
  }
  db_.run(
      "UPDATE pages SET key = coalesce(nullif(?, ''), key), kind = ?, layout = ?, outline = ?, read_with = "
      "?, "
      "bucket = ?, same_as = NULL, changed = 1 WHERE serial = ?",
      {page.key, page_kind_name(reading.kind), reading.layout_id, Blob{encode_outline(reading)},
       page.layouts_version, row.bucket, row.serial});
  db_.run("INSERT OR REPLACE INTO readings VALUES (?, ?, ?)",
          {row.serial, Blob{encode_reading(reading)}, Blob{encode_contents(reading)}});
  recent_.erase(page_id);
  mark_stacks_stale(db_, page_id);
  if (comparable) find_twin(row, page);
}

void ReadingWriter::find_twin(const Row& row, const ReadPage& page) {
  const auto link = [&](const std::string& later, const std::string& first) {
    db_.run("UPDATE pages SET same_as = ?, changed = 1 WHERE id = ?", {first, later});
    mark_stacks_stale(db_, later);
  };
  const auto identical = db_.text(
      "SELECT p.id FROM pages p JOIN files f ON f.id = file WHERE key = ? AND key <> '' AND serial < ? "
      "AND kind = 'form' AND duplicate_of IS NULL ORDER BY serial LIMIT 1",
      {page.key, row.serial});
  if (identical) return link(row.id, *identical);
  if (!row.bucket) return;
  for (const std::string& earlier :
       db_.texts("SELECT id FROM pages INDEXED BY pages_by_bucket WHERE bucket = ? AND serial < ? "
                 "AND same_as IS NULL ORDER BY serial DESC LIMIT ?",
                 {row.bucket, row.serial, kMostTwinCandidates})) {
    if (same_ink(page.reading.marks, marks_of(earlier))) return link(row.id, earlier);
  }
  // When pages are read again, a later one may have had its turn before this one.
  for (const std::string& later :
       db_.texts("SELECT id FROM pages INDEXED BY pages_by_bucket WHERE bucket = ? AND serial > ? "
                 "AND same_as IS NULL ORDER BY serial LIMIT ?",
                 {row.bucket, row.serial, kMostTwinCandidates})) {
    if (same_ink(marks_of(later), page.reading.marks)) link(later, row.id);
  }
}

const PageMarks& ReadingWriter::marks_of(const std::string& page_id) {
  if (const auto found = recent_.find(page_id); found != recent_.end()) return found->second;
  if (recent_.size() >= kMostRememberedPages) recent_.clear();
  return recent_.emplace(page_id, reading_of(db_, page_id).marks).first->second;
}

void put_aside(Database& db, std::string_view page_id, std::string_view reason, std::string_view detail) {
  if (const auto form = db.text("SELECT form FROM pages WHERE id = ?", {page_id})) drop_form(db, *form);
  db.run("UPDATE pages SET aside = ?, aside_detail = ? WHERE id = ?", {reason, detail, page_id});
}

void drop_form(Database& db, std::string_view form_id) {
  db.run("UPDATE pages SET form = NULL, aside = 'pending', aside_detail = '' WHERE form = ?", {form_id});
  db.run("DELETE FROM flags WHERE form = ?", {form_id});
  db.run("DELETE FROM form_contents WHERE form = (SELECT serial FROM forms WHERE id = ?)", {form_id});
  // The form that shared its visit is looked at again when the regrouping ends.
  db.run("INSERT OR IGNORE INTO vacated SELECT occasion FROM forms WHERE id = ? AND occasion IS NOT NULL",
         {form_id});
  db.run("DELETE FROM forms WHERE id = ?", {form_id});
}

bool drop_unused_page(Database& db, std::string_view page_id) {
  if (db.any("SELECT 1 FROM decisions WHERE page = ?", {page_id})) return false;
  put_aside(db, page_id, "unreadable", "");
  mark_stacks_stale(db, page_id);
  db.run("DELETE FROM readings WHERE page = (SELECT serial FROM pages WHERE id = ?)", {page_id});
  db.run("DELETE FROM pages WHERE id = ?", {page_id});
  return true;
}

void mark_stacks_stale(Database& db, std::string_view page_id) {
  db.run(
      "UPDATE stacks SET stale = 1 WHERE NOT stale AND id IN (SELECT stack FROM pages p JOIN files f ON "
      "f.id = file WHERE p.id = ?1 UNION ALL SELECT placed FROM pages WHERE id = ?1)",
      {page_id});
}

}  // namespace formtally
