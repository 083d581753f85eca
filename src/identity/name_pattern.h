#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "form/sighting.h"

namespace formtally {

// Text with the places {subject}, {visit}, {date}, {page} and *, such as "{subject}/{visit}_p{page}".
class NamePattern {
 public:
  // Throws UsageError, which says what is wrong with the pattern.
  explicit NamePattern(std::string_view pattern);

  // Every different way in which the whole text fits. Dates are as written.
  std::vector<Sighting> match(std::string_view text) const;

  // The end of a path that the pattern speaks of: as many folders as it has, and the name without extension.
  std::string part_of(std::string_view path) const;

 private:
  enum class Place { literal, subject, visit, date, page, anything };
  struct Piece {
    Place place = Place::literal;
    std::string text;
  };
  struct Search;

  std::vector<Piece> pieces_;
};

// Throws UsageError for a faulty pattern.
void check_name_pattern(std::string_view pattern);

// A file's name or path without its extension.
std::string_view without_extension(std::string_view path);

}  // namespace formtally
