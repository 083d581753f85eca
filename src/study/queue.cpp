#include "study/queue.h"

#include <fmt/core.h>
#include <sodium.h>

#include "study/database.h"

namespace formtally {
namespace {

std::string place_at(const std::string& cursor) {
  std::string place(cursor.size() / 2, '\0');
  if (!cursor.empty() && sodium_hex2bin(reinterpret_cast<unsigned char*>(place.data()), place.size(),
                                        cursor.data(), cursor.size(), nullptr, nullptr, nullptr) != 0) {
    throw UsageError("That is not a place in the queue. Start again from its beginning.");
  }
  return place;
}

}  // namespace

std::vector<OpenFlag> open_flags(Study& study, const QueueFilter& filter) {
  // Conditions are left out, not made vacuous, so that the right index is used.
  const std::string sql = fmt::format(
      "SELECT form, target, key, kind, reason, place < '1', hex(place) FROM flags {} WHERE place > ?1 {} {} "
      "{} "
      "ORDER BY place LIMIT ?5",
      filter.form_id.empty() ? "" : "INDEXED BY flags_by_form", filter.kind.empty() ? "" : "AND kind = ?2",
      filter.form_id.empty() ? "" : "AND form = ?3",
      filter.since_run == 0 ? "" : "AND (SELECT last_run FROM forms WHERE id = form) >= ?4");
  std::vector<OpenFlag> flags;
  for (Rows rows = study.db().query(
           sql, {place_at(filter.after), filter.kind, filter.form_id, filter.since_run, filter.limit});
       rows.next();) {
    flags.push_back({rows.text(0),
                     parse_target(rows.text(1)).value_or(Target::item),
                     rows.text(2),
                     {rows.text(3), rows.text(4)},
                     rows.flag(5),
                     rows.text(6)});
  }
  return flags;
}

}  // namespace formtally
