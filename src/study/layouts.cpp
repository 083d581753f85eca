#include "study/layouts.h"

#include <fmt/format.h>

#include <map>

#include "study/codec.h"
#include "study/layout_rows.h"
#include "study/ledger.h"

namespace formtally {
namespace {

// An edit's scope is the digest of the layout that it corrects: its boxes mean nothing on other pictures.
constexpr std::string_view kSelectLayouts =
    "SELECT layout, (SELECT value FROM decisions WHERE page = '' AND target = 'layout' AND key = layouts.id "
    "AND scope = digest AND undone_by = 0 ORDER BY serial DESC) FROM layouts ";

StoredLayout stored_layout(const Rows& row) {
  const std::optional<std::string> edit = row.optional_text(1);
  return {layout_from_json(edit ? decode_values(*edit).at(0) : row.text(0)), edit.has_value()};
}

StoredLayout layout_by_id(Database& db, const std::string& id) {
  Rows rows = db.query(fmt::format("{} WHERE id = ?", kSelectLayouts), {id});
  if (!rows.next()) throw Conflict(fmt::format("There is no layout {}. Look at the layouts again.", id));
  return stored_layout(rows);
}

// Each option and field, with its place in words.
std::map<std::string, std::string> places_in(const Layout& layout) {
  std::map<std::string, std::string> places;
  for (size_t page = 0; page < layout.pages.size(); ++page) {
    const auto words = [&](const Box& at) {
      return fmt::format("p{} at {:.1f},{:.1f} {:.1f}x{:.1f} mm", page + 1, at.x, at.y, at.width, at.height);
    };
    for (const ItemPlace& item : layout.pages[page].items) {
      for (const OptionPlace& option : item.options) {
        places[fmt::format("item {} option {}", item.id, option.value)] = words(option.at);
      }
      if (!item.doubt.empty()) places["item " + item.id] = "in doubt";
    }
    for (const FieldPlace& field : layout.pages[page].fields) places["field " + field.name] = words(field.at);
  }
  return places;
}

std::string what_differs(const Layout& layout, const Layout& from) {
  std::map<std::string, std::string> others = places_in(from);
  std::vector<std::string> differences;
  for (const auto& [name, place] : places_in(layout)) {
    if (others[name] != place) differences.push_back(fmt::format("{} {}", name, place));
  }
  return fmt::format("{}", fmt::join(differences, "; "));
}

}  // namespace

void note_layout_change(Database& db, std::string_view layout_id) {
  const std::int64_t version = db.meta_number("layouts_version") + 1;
  db.set_meta("layouts_version", version);
  db.run("UPDATE layouts SET version = ? WHERE id = ?", {version, layout_id});
}

LayoutSet load_layouts(Study& study) {
  const Snapshot snapshot(study);
  LayoutSet set{.version = layouts_version(study)};
  for (Rows rows = study.db().query(fmt::format("{} ORDER BY id", kSelectLayouts)); rows.next();) {
    set.layouts.push_back(stored_layout(rows));
  }
  return set;
}

std::int64_t layouts_version(Study& study) { return study.db().meta_number("layouts_version"); }

std::string layout_picture(Study& study, std::string_view layout_id, int page) {
  auto picture =
      study.db().text("SELECT picture FROM layout_pictures WHERE layout = ? AND page = ?", {layout_id, page});
  if (!picture) throw UsageError(fmt::format("The study has no page {} of layout {}.", page + 1, layout_id));
  return std::move(*picture);
}

int count_layout_forms(Study& study, std::string_view layout_id) {
  return static_cast<int>(
      study.db().number("SELECT count(DISTINCT form) FROM pages WHERE layout = ?", {layout_id}));
}

bool save_layout(Study& study, const Layout& layout, const std::vector<std::string>& pictures) {
  if (pictures.size() != layout.pages.size()) throw std::logic_error("a layout needs one picture a page");
  Database& db = study.db();
  std::vector<std::string> parts = pictures;
  parts.push_back(layout_to_json(layout));
  const std::string digest = hash_of_parts(parts);
  Transaction transaction(db, Durability::at_once);
  if (db.any("SELECT 1 FROM layouts WHERE id = ? AND digest = ?", {layout.id, digest})) return false;
  db.run("INSERT OR REPLACE INTO layouts VALUES (?, ?, ?, ?, 0)",
         {layout.id, layout.template_id, parts.back(), digest});
  db.run("DELETE FROM layout_pictures WHERE layout = ?", {layout.id});
  for (size_t page = 0; page < pictures.size(); ++page) {
    db.run("INSERT INTO layout_pictures VALUES (?, ?, ?)", {layout.id, page, Blob{pictures[page]}});
  }
  note_layout_change(db, layout.id);
  transaction.commit();
  return true;
}

void remove_layout(Study& study, std::string_view layout_id) {
  Database& db = study.db();
  Transaction transaction(db);
  db.run("DELETE FROM layout_pictures WHERE layout = ?", {layout_id});
  if (db.run("DELETE FROM layouts WHERE id = ?", {layout_id}) > 0) note_layout_change(db, layout_id);
  transaction.commit();
}

AuditEntry edit_layout(Study& study, const Layout& layout, const Signature& by) {
  Database& db = study.db();
  Transaction transaction(db, Durability::at_once);
  const Layout before = layout_by_id(db, layout.id).layout;
  if (layout.template_id != before.template_id || layout.pages.size() != before.pages.size()) {
    throw UsageError("An edit moves a layout's options and fields. For other pages, enroll the blank again.");
  }
  const Decision edit{Target::layout, layout.id, {layout_to_json(layout)}};
  require_unchanged(db, "", edit, by);
  AuditEntry entry = append_entry(
      db,
      {.action = "layout",
       .key = layout.id,
       .old_value = what_differs(before, layout),
       .new_value = what_differs(layout, before)},
      by, {{edit, "", "", db.text("SELECT digest FROM layouts WHERE id = ?", {layout.id}).value_or("")}});
  note_layout_change(db, layout.id);
  transaction.commit();
  return entry;
}

}  // namespace formtally
