#include "study/page_rows.h"

#include <fmt/core.h>

#include "form/ink_likeness.h"
#include "study/codec.h"

namespace formtally {
namespace {

struct InkedPage {
  std::int64_t serial = 0;
  std::optional<std::string> bucket;  // Nothing with too little ink to tell.
  std::string ink;
};

void link_twins(Database& db, std::int64_t later, std::int64_t first) {
  const auto id = db.text(
      "UPDATE pages SET same_as = (SELECT id FROM pages WHERE serial = ?), changed = 1 WHERE serial = ? "
      "RETURNING id",
      {first, later});
  mark_stacks_stale(db, id.value_or(""));
}

// The nearest in time of the pages before, or after, this one that show its ink and repeat no other; or 0.
std::int64_t twin_by_ink(Database& db, const InkedPage& page, bool earlier) {
  const std::string sql = fmt::format(
      "SELECT serial, ink FROM pages INDEXED BY pages_by_bucket WHERE bucket = ? AND serial {} ? "
      "AND same_as IS NULL ORDER BY serial {} LIMIT ?",
      earlier ? "<" : ">", earlier ? "DESC" : "ASC");
  for (Rows rows = db.query(sql, {page.bucket, page.serial, ink_reach(page.ink)}); rows.next();) {
    if (same_ink(page.ink, rows.text(1))) return rows.number(0);
  }
  return 0;
}

void find_twin(Database& db, const InkedPage& page, const std::string& key) {
  const std::int64_t identical = db.number(
      "SELECT serial FROM pages p JOIN files f ON f.id = file WHERE key = ? AND key <> '' AND serial < ? "
      "AND kind = 'form' AND duplicate_of IS NULL ORDER BY serial LIMIT 1",
      {key, page.serial});
  if (const std::int64_t first = identical != 0 ? identical : twin_by_ink(db, page, true)) {
    link_twins(db, page.serial, first);
    return;
  }
  // When pages are read again, later ones may have had their turn before this one.
  while (const std::int64_t later = twin_by_ink(db, page, false)) link_twins(db, later, page.serial);
}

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

void store_reading(Database& db, const std::string& page_id, const ReadPage& page) {
  InkedPage row{.serial = db.number("SELECT serial FROM pages WHERE id = ?", {page_id})};
  if (row.serial == 0) return;  // Its file has been taken over since the page was listed.
  const PageReading& reading = page.reading;
  const bool comparable =
      reading.kind == PageKind::form &&
      db.any("SELECT 1 FROM pages JOIN files f ON f.id = file WHERE serial = ? AND duplicate_of IS NULL",
             {row.serial});
  if (const std::string bucket = comparable ? ink_bucket(reading.marks) : ""; !bucket.empty()) {
    row.bucket =
        hash_of_parts({reading.layout_id, std::to_string(reading.layout_page), bucket}).substr(0, 16);
    row.ink = ink_print(reading.marks);
  }
  db.run(
      "UPDATE pages SET key = coalesce(nullif(?, ''), key), kind = ?, layout = ?, outline = ?, read_with = "
      "?, "
      "bucket = ?, ink = ?, same_as = NULL, changed = 1 WHERE serial = ?",
      {page.key, page_kind_name(reading.kind), reading.layout_id, Blob{encode_outline(reading)},
       page.layouts_version, row.bucket, Blob{row.ink}, row.serial});
  db.run("INSERT OR REPLACE INTO readings VALUES (?, ?, ?)",
         {row.serial, Blob{encode_reading(reading)}, Blob{encode_contents(reading)}});
  mark_stacks_stale(db, page_id);
  if (comparable) find_twin(db, row, page.key);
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
