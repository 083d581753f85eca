#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

namespace formtally::specimen {

struct ItemText {
  std::string id;
  std::string heading;  // Without its number.
  std::vector<std::string> options;
};

struct ScoreBlockText {
  std::string title;  // Given when the block has a page of its own.
  std::string lead;
  bool line_first = false;
  std::vector<std::string> rows;  // Nine subscores and the total.
};

enum class Marker { digit, box, tick_line };

// What a variant prints. In staff and signature lines, [box:name], [date:name] and [text:name] are fields.
struct Wording {
  std::string template_id;
  Marker marker = Marker::digit;
  std::string title;
  std::string instruction;
  bool title_on_every_page = true;
  bool letter_o = false;  // Some zeros were typed as the letter O.
  std::vector<std::string> staff_box;
  std::string preface;
  std::set<std::string> page_starts;
  std::map<std::string, std::string> pair_notes;  // Above the first item of a pair that shares a row.
  std::vector<ItemText> items;
  std::vector<std::string> closing;
  std::string signature;
  ScoreBlockText score;
};

// Throws UsageError for a name that is no variant, off-variant or foreign sheet.
Wording wording_of(const std::string& name);

// The specimens' own sentences under the instruments' headings.
std::vector<ItemText> qids_items();
std::vector<ItemText> ids_items();

// Items of questionnaires that are neither.
std::vector<ItemText> foreign_items(size_t count);

// Endings that make a sentence wrap.
const std::vector<std::string>& long_endings();

}  // namespace formtally::specimen
