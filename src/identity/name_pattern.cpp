#include "identity/name_pattern.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <tuple>

#include "base/date.h"
#include "base/error.h"
#include "base/text.h"

namespace formtally {

NamePattern::NamePattern(std::string_view pattern) {
  const auto refusal = [pattern](std::string_view cause) {
    return UsageError(fmt::format("The name pattern \"{}\" {}. An example is '{{subject}}_{{visit}}'.",
                                  printable(pattern), cause));
  };
  const std::map<std::string_view, Place> places = {{"{subject}", Place::subject},
                                                    {"{visit}", Place::visit},
                                                    {"{date}", Place::date},
                                                    {"{page}", Place::page},
                                                    {"*", Place::anything}};
  std::set<Place> seen;
  for (std::string_view rest = pattern; !rest.empty();) {
    if (const size_t literal = std::min(rest.find_first_of("{}*"), rest.size()); literal > 0) {
      pieces_.push_back({Place::literal, lower_case(rest.substr(0, literal))});
      rest.remove_prefix(literal);
      continue;
    }
    const std::string_view word =
        rest.substr(0, rest[0] == '*' ? 1 : std::min(rest.find('}'), rest.size()) + 1);
    const auto place = places.find(word);
    if (place == places.end()) {
      throw refusal(fmt::format("has {}, which is none of {{subject}}, {{visit}}, {{date}}, {{page}} and *",
                                printable(word)));
    }
    if (!seen.insert(place->second).second && word != "*") throw refusal(fmt::format("has {} twice", word));
    pieces_.push_back({place->second, {}});
    rest.remove_prefix(word.size());
  }
  if (!seen.contains(Place::subject) && !seen.contains(Place::visit) && !seen.contains(Place::date)) {
    throw refusal("has no {subject}, {visit} or {date}");
  }
  if (const std::string_view stem = without_extension(pattern); stem != pattern) {
    const std::string ending = lower_case(pattern.substr(stem.size())) + " ";
    if (std::string_view(".pdf .tif .tiff .jpg .jpeg .png .heic .webp ").find(ending) !=
        std::string_view::npos) {
      throw refusal("ends in an extension, but names are matched without theirs");
    }
  }
}

// Tries each length for each place in turn.
struct NamePattern::Search {
  const std::vector<Piece>& pieces;
  std::string_view text;
  std::string lower = lower_case(text);
  std::vector<Sighting> found;
  // Where the search has been, which keeps a pattern with many stars from taking for ever.
  std::set<std::tuple<size_t, size_t, std::string, std::string, std::string>> visited;

  static bool take(Place place, std::string_view part, Sighting& so_far) {
    if (place == Place::anything) return true;
    if (place == Place::page) return all_digits(part);
    (place == Place::subject ? so_far.subject
     : place == Place::visit ? so_far.visit
                             : so_far.date) = trimmed(part);
    if (place != Place::date) return !trimmed(part).empty();
    const ParsedDate date = parse_date(part);
    return date || date.ambiguous;
  }

  // 2024-03-2 is a date too, but not where a 5 follows it.
  bool is_whole_date(size_t begin, size_t end) const {
    const auto digit_at = [&](size_t i) { return i < text.size() && all_digits(text.substr(i, 1)); };
    const bool starts_cleanly = begin < end && std::isalnum(static_cast<unsigned char>(text[begin])) != 0;
    return starts_cleanly && digit_at(end - 1) && !digit_at(end) && !(digit_at(begin) && digit_at(begin - 1));
  }

  void from(size_t piece, size_t at, const Sighting& so_far) {
    if (piece == pieces.size() && at < text.size()) return;
    const bool literal = piece < pieces.size() && pieces[piece].place == Place::literal;
    if (literal) {
      const std::string& wanted = pieces[piece].text;
      if (lower.compare(at, wanted.size(), wanted) == 0) from(piece + 1, at + wanted.size(), so_far);
      return;
    }
    if (!visited.emplace(piece, at, so_far.subject, so_far.visit, so_far.date).second) return;
    if (piece == pieces.size()) {
      found.push_back(so_far);
      return;
    }
    for (size_t end = at; end <= std::min(text.find('/', at), text.size()); ++end) {
      if (pieces[piece].place == Place::date && !is_whole_date(at, end)) continue;
      Sighting further = so_far;
      if (take(pieces[piece].place, text.substr(at, end - at), further)) from(piece + 1, end, further);
    }
  }
};

std::vector<Sighting> NamePattern::match(std::string_view text) const {
  Search search{pieces_, text};
  search.from(0, 0, {});
  return std::move(search.found);
}

std::string NamePattern::part_of(std::string_view path) const {
  size_t wanted = 1;
  for (const Piece& piece : pieces_) wanted += std::count(piece.text.begin(), piece.text.end(), '/');
  const std::vector<std::string> parts = split(without_extension(path), '/');
  return fmt::format("{}", fmt::join(parts.end() - std::min(wanted, parts.size()), parts.end(), "/"));
}

void check_name_pattern(std::string_view pattern) { [[maybe_unused]] const NamePattern checked(pattern); }

std::string_view without_extension(std::string_view path) {
  constexpr size_t kLongestExtension = 4;
  const size_t dot = path.find_last_of("./");
  if (dot == std::string_view::npos || path[dot] != '.') return path;
  // The end of S1001.2 or 2024.03.05 is part of the name.
  const std::string_view ending = path.substr(dot + 1);
  return ending.size() > kLongestExtension || all_digits(ending) ? path : path.substr(0, dot);
}

}  // namespace formtally
