#include "identity/id_rules.h"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "base/date.h"
#include "base/error.h"
#include "base/hash.h"
#include "base/text.h"
#include "identity/cover_code.h"
#include "identity/name_pattern.h"

namespace formtally {
namespace {

// Longer text is a web address or a record, not an id. The limit also bounds std::regex's recursion.
constexpr size_t kLongestId = 64;
constexpr size_t kLongestCode = 200;

std::optional<std::regex> compiled_id_pattern(const std::string& pattern) {
  if (pattern.empty()) return std::nullopt;
  try {
    return std::regex(pattern);
  } catch (const std::regex_error&) {
    throw UsageError(
        fmt::format("The id pattern \"{}\" is not a regular expression. An example is 'S[0-9]{{4}}'.",
                    printable(pattern)));
  }
}

// Keeps only the ways that pass, unless none does.
template <typename Test>
void prefer_ways(std::vector<Sighting>& ways, Test passes) {
  if (std::none_of(ways.begin(), ways.end(), passes)) return;
  std::erase_if(ways, [&](const Sighting& way) { return !passes(way); });
}

}  // namespace

struct IdRules::State {
  IdentitySettings settings;
  Roster roster;
  std::optional<std::regex> id_pattern;
  std::string fingerprint;

  bool is_id(std::string_view text) const {
    if (text.empty() || text.size() > kLongestId || printable(text) != text) return false;
    return !id_pattern || std::regex_match(text.begin(), text.end(), *id_pattern);
  }

  std::vector<Sighting> ways_to_read(std::string_view text, const NamePattern& pattern) const {
    std::vector<Sighting> ways = pattern.match(text);
    std::erase_if(ways, [&](const Sighting& way) { return !way.subject.empty() && !is_id(way.subject); });
    prefer_ways(ways, [&](const Sighting& way) { return !roster.rows_of(way.subject).empty(); });
    return ways;
  }

  void add(Sighting seen, PageIds& ids) const {
    if (!seen.date.empty()) {
      const ParsedDate date = parse_date(seen.date, date_order_named(settings.date_order));
      if (!date) ids.problem = fmt::format("The date {}; set date_order in study.toml.", date.problem);
      ids.date_refused = ids.date_refused || !date;
      seen.date = date.iso;
    }
    if (const auto row = roster.find(seen.subject, seen.visit)) {
      seen.subject = row->subject;
      if (!seen.visit.empty() && !row->visit.empty()) seen.visit = row->visit;
    }
    ids.sightings.push_back(std::move(seen));
  }

  void read_path(const StoredPage& page, const std::string& pattern_text, PageIds& ids) const {
    const NamePattern pattern(pattern_text);
    const std::string name = valid_utf8(pattern.part_of(page.path.empty() ? page.ref.file : page.path));
    const std::vector<Sighting> ways = ways_to_read(name, pattern);
    if (ways.size() == 1) return add(ways[0], ids);
    ids.problem =
        fmt::format(ways.empty() ? fmt::runtime("The name \"{}\" does not fit the pattern {}.")
                                 : fmt::runtime("The name \"{}\" fits the pattern {} in several ways; "
                                                "an id_pattern or a roster in study.toml would tell which."),
                    name, pattern_text);
  }

  // A code holds an id, or a name such as a file would have.
  void read_barcode(const Sighting& code, const std::string& pattern_text, PageIds& ids) const {
    if (const auto cover = read_cover_code(code.subject)) {
      return add({code.source, cover->subject, cover->visit, cover->date, code.at}, ids);
    }
    const bool listed_id = !roster.rows_of(code.subject).empty() || (id_pattern && is_id(code.subject));
    if (!listed_id && !pattern_text.empty() && code.subject.size() <= kLongestCode) {
      std::vector<Sighting> ways = ways_to_read(code.subject, NamePattern(pattern_text));
      if (ways.size() == 1)
        return add({code.source, ways[0].subject, ways[0].visit, ways[0].date, code.at}, ids);
    }
    if (listed_id || is_id(code.subject)) return add(code, ids);
    ids.problem = fmt::format("A barcode reads \"{}\", which is not an id of this study.",
                              printable(code.subject.substr(0, kLongestId)));
  }
};

IdRules::IdRules(const IdentitySettings& settings) : IdRules(settings, Roster::load(settings)) {}

IdRules::IdRules(const IdentitySettings& settings, Roster roster) {
  if (!settings.name_pattern.empty()) check_name_pattern(settings.name_pattern);
  std::string all = fmt::format("{}\n{}\n{}\n{}\n", settings.name_pattern, settings.id_pattern,
                                settings.date_order, settings.required);
  for (const RosterRow& row : roster.rows())
    all += fmt::format("{}\n{}\n{}\n", row.subject, row.visit, row.date);
  state_ = std::make_shared<const State>(
      State{settings, std::move(roster), compiled_id_pattern(settings.id_pattern), content_hash(all)});
}

const Roster& IdRules::roster() const { return state_->roster; }
bool IdRules::has_id_pattern() const { return state_->id_pattern.has_value(); }
bool IdRules::is_id(std::string_view text) const { return state_->is_id(text); }
const std::string& IdRules::fingerprint() const { return state_->fingerprint; }

bool IdRules::expects_id(const StoredPage& page) const {
  const IdentitySettings& settings = state_->settings;
  return settings.required || has_id_pattern() || !roster().rows().empty() ||
         !settings.name_pattern.empty() || !page.name_pattern.empty();
}

PageIds IdRules::ids_of(const StoredPage& page) const {
  const std::string& pattern = page.name_pattern.empty() ? state_->settings.name_pattern : page.name_pattern;
  PageIds ids;
  if (!pattern.empty()) state_->read_path(page, pattern, ids);
  for (const Sighting& seen : page.reading.sightings) {
    if (seen.subject.empty()) {
      ids.problem = "A sticker could not be read for certain.";
    } else if (seen.source == IdSource::barcode) {
      state_->read_barcode(seen, pattern, ids);
    } else {
      state_->add(seen, ids);
    }
  }
  return ids;
}

}  // namespace formtally
