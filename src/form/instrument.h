#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace formtally {

// What other systems call an item or a score. Empty where they have no name for it.
struct ExportCodes {
  std::string sdtm_code;         // QSTESTCD.
  std::string sdtm_name;         // QSTEST.
  std::vector<std::string> nda;  // Elements of the NIMH Data Archive; each gets the value.
};

struct ItemSpec {
  std::string id;
  std::string label;
  std::vector<std::string> values;
  bool optional = false;  // May be left empty without a flag.
  bool multiple = false;
  std::vector<std::string> value_labels;  // One a value, or none.
  ExportCodes codes;
};

// Adds the highest value of its items to the total.
struct Domain {
  std::string id;
  std::string label;
  std::vector<std::string> items;
  std::string staff_field;  // Where staff write this subscore, such as "score_1".
  ExportCodes codes;
};

struct SeverityBand {
  std::string name;
  int from = 0;
  int to = 0;
};

// Another instrument's total, computed from this one's items.
struct DerivedScale {
  std::string id;
  std::string name;
  std::vector<Domain> domains;
  std::vector<SeverityBand> bands;
  std::optional<int> remission_at_most;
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
  std::optional<DerivedScale> derived;
  std::optional<int> remission_at_most;
  std::optional<int> response_fall_percent;  // The least fall from baseline that is a response.
  std::string prefix;                        // Starts its column names, as in qids_1. Empty: made from `id`.
  std::string sdtm_category;                 // QSCAT.
  std::string nda_structure;                 // Such as "qids01".
  ExportCodes total_codes;

  const ItemSpec* find(std::string_view item_id) const;
  // The other half of an either/or pair, or null.
  const ItemSpec* partner(std::string_view item_id) const;
  // Whether the item feeds the total.
  bool scores(std::string_view item_id) const;
};

// Reads and checks an instrument file. Throws UsageError with the file, the key and the cause.
Instrument load_instrument(const std::filesystem::path& file);

}  // namespace formtally
