#include "study/placement.h"

#include "study/codec.h"
#include "study/page_rows.h"
#include "study/refresh.h"

namespace formtally {
namespace {

constexpr int kPlacedAside = -1;

void follow_placement(Study& study, const std::string& page_id) {
  Database& db = study.db();
  const std::vector<std::string> place = decode_values(
      db.text("SELECT value FROM decisions WHERE page = ? AND target = 'placement' AND undone_by = 0 "
              "ORDER BY serial DESC",
              {page_id})
          .value_or("[]"));
  db.run("UPDATE stacks SET stale = 1 WHERE id = (SELECT placed FROM pages WHERE id = ?)", {page_id});
  db.run("UPDATE pages SET placed = 0, replaced_by = NULL, changed = 1 WHERE id = ?", {page_id});
  if (place.empty()) {
    mark_stacks_stale(db, page_id);
  } else if (place.at(0) == "form") {
    db.run("INSERT INTO stacks (name, template) VALUES (?, ?) ON CONFLICT DO UPDATE SET stale = 1",
           {place.at(1), place.at(2)});
    db.run(
        "UPDATE pages SET placed = (SELECT id FROM stacks WHERE name = ? AND template = ?), placed_at = ? "
        "WHERE id = ?",
        {place.at(1), place.at(2), place.at(3), page_id});
  } else {
    db.run("UPDATE pages SET placed = ?, replaced_by = nullif(?, '') WHERE id = ?",
           {kPlacedAside, place.at(2), page_id});
    put_aside(db, page_id, place.at(1),
              place.at(2).empty() ? "A person set it aside." : "A person replaced it with another scan.");
    refresh_around_page(study, page_id);
  }
}

}  // namespace

PageDecision placed_in_form(const std::string& page_id, const std::string& group,
                            const std::string& template_id, size_t index) {
  return {{Target::placement, "", {"form", group, template_id, std::to_string(index)}}, page_id};
}

PageDecision placed_aside(const std::string& page_id, const std::string& reason,
                          const std::string& replaced_by) {
  return {{Target::placement, "", {"aside", reason, replaced_by}}, page_id};
}

void follow_placements(Study& study, const std::vector<PageDecision>& changed) {
  Database& db = study.db();
  // Whole forms leave a folder's stack and their pages stay in it as barriers, so the rest of it is not
  // stale.
  for (const PageDecision& decision : changed) put_aside(db, decision.page_id, "pending", "");
  for (const PageDecision& decision : changed) follow_placement(study, decision.page_id);
  refresh_vacated_visits(study);
}

}  // namespace formtally
