#include "study/pages.h"

#include <fmt/core.h>

#include "study/codec.h"
#include "study/page_rows.h"

namespace formtally {
namespace {

constexpr std::string_view kNotInDuplicate = "f.duplicate_of IS NULL AND f.original <> ''";

std::vector<PageSource> page_sources(Study& study, std::string_view condition, Params params) {
  std::vector<PageSource> pages;
  for (Rows rows = study.db().query(fmt::format("SELECT p.id, f.name, p.number, f.original FROM pages p "
                                                "JOIN files f ON f.id = p.file WHERE {} ORDER BY p.position",
                                                condition),
                                    params);
       rows.next();) {
    pages.push_back({{rows.text(0), rows.text(1), rows.integer(2)}, rows.text(3)});
  }
  return pages;
}

}  // namespace

std::optional<StoredPage> find_page(Study& study, std::string_view page_id) {
  Rows rows = study.db().query(fmt::format("{} WHERE p.id = ?", kSelectPages), {page_id});
  if (!rows.next()) return std::nullopt;
  StoredPage page = stored_page(rows);
  page.reading = reading_of(study.db(), page_id);
  return page;
}

std::vector<PageSource> pages_of_kind(Study& study, PageKind kind) {
  return page_sources(study, fmt::format("{} AND p.kind = ?", kNotInDuplicate), {page_kind_name(kind)});
}

std::vector<PageSource> pages_of_layout(Study& study, std::string_view layout_id) {
  return page_sources(study, fmt::format("{} AND p.layout = ?", kNotInDuplicate), {layout_id});
}

std::vector<PageSource> pages_of_path(Study& study, std::string_view path) {
  return page_sources(study, "f.id = (SELECT file FROM seen WHERE path = ?)", {path});
}

std::vector<PageSource> pages_to_reread(Study& study) {
  const Snapshot snapshot(study);
  // A page whose layout is gone is due once: after that it is as unrecognised, or under another layout.
  return page_sources(
      study,
      fmt::format("{} AND p.read_with < CASE p.kind WHEN 'unrecognised' THEN ?1 WHEN 'form' THEN "
                  "coalesce((SELECT version FROM layouts WHERE id = p.layout), ?1) ELSE 0 END",
                  kNotInDuplicate),
      {study.db().meta_number("layouts_version")});
}

void request_reread_of_all(Study& study) {
  Transaction transaction(study.db());
  study.db().run("UPDATE pages SET read_with = -1");
  study.db().run("DELETE FROM incoming");
  transaction.commit();
}

void request_reread(Study& study, const std::vector<std::string>& page_ids) {
  Transaction transaction(study.db());
  for (const std::string& id : page_ids) study.db().run("UPDATE pages SET read_with = -1 WHERE id = ?", {id});
  transaction.commit();
}

std::vector<SetAside> list_set_aside(Study& study, const SetAsideFilter& filter) {
  constexpr std::string_view kSql =
      "SELECT p.id, f.name, number, reason, detail, p.run FROM ("
      "  SELECT id, file, number, run, position, aside AS reason, iif(aside = 'pending', "
      "    'Read, but not yet grouped into a form. The next scan does that.', aside_detail) AS detail "
      "  FROM pages WHERE aside IS NOT NULL AND run >= ?1 UNION ALL"
      "  SELECT pages.id, file, number, run, pages.position, excluded, "
      "    'Part of form ' || form || ', which a person left out.' "
      "  FROM forms JOIN pages ON form = forms.id WHERE excluded <> '' AND last_run >= ?1 AND ?2"
      ") p JOIN files f ON f.id = file WHERE ?3 IN ('', reason) ORDER BY p.position LIMIT ?4 OFFSET ?5";
  std::vector<SetAside> pages;
  for (Rows rows = study.db().query(
           kSql, {filter.since_run, filter.with_excluded_forms, filter.reason, filter.limit, filter.offset});
       rows.next();) {
    pages.push_back(
        {{rows.text(0), rows.text(1), rows.integer(2)}, rows.text(3), rows.text(4), rows.integer(5)});
  }
  return pages;
}

}  // namespace formtally
