#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace formtally {

struct ItemSpec {
  std::string id;
  std::string label;
  std::vector<std::string> values;
  bool optional = false;  // May be left empty without a flag.
  bool multiple = false;
};

// Adds the highest value of its items to the total.
struct Domain {
  std::string id;
  std::string label;
  std::vector<std::string> items;
};

struct SeverityBand {
  std::string name;
  int from = 0;
  int to = 0;
};

// What a questionnaire asks and how it is scored, whatever it looks like on paper.
struct Instrument {
  std::string id;
  std::string name;
  std::vector<ItemSpec> items;
  std::vector<std::array<std::string, 2>> pairs;  // Either/or.
  std::vector<Domain> domains;                    // None for a form that has no total.
  std::vector<SeverityBand> bands;
  std::string safety_item;

  const ItemSpec* find(std::string_view item_id) const;
};

}  // namespace formtally
