// Reads an instrument file. docs/scoring.md describes its keys.

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.h"
#include "form/instrument.h"
#include "form/json_reader.h"
#include "form/score.h"

namespace formtally {
namespace {

// Limits of the SDTM standard.
constexpr size_t kLongestTestCode = 8;
constexpr size_t kLongestTestName = 40;
// Keeps any sum far from overflow.
constexpr size_t kMostScoreDigits = 4;

// The ids and codes met so far in one list or file.
class UsedNames {
 public:
  std::string claim(const JsonValue& where) {
    std::string name = where.name();
    if (!names_.insert(name).second)
      where.refuse(fmt::format("\"{}\" is used twice. Give each its own", name));
    return name;
  }

 private:
  std::set<std::string> names_;
};

bool is_score_value(const std::string& value) {
  return value.size() <= kMostScoreDigits && all_digits(value);
}

std::vector<std::string> read_distinct_names(const JsonValue& list) {
  UsedNames used;
  std::vector<std::string> names;
  for (const JsonValue& entry : list.list()) names.push_back(used.claim(entry));
  if (names.empty()) list.refuse("is empty. List at least one");
  return names;
}

ExportCodes read_export_codes(const JsonValue& owner, UsedNames& used) {
  ExportCodes codes;
  if (const auto code = owner.find("sdtm_code")) {
    codes.sdtm_code = used.claim(*code);
    if (codes.sdtm_code.size() > kLongestTestCode) code->refuse("SDTM allows 8 characters at most");
    codes.sdtm_name = owner.at("sdtm_name").name();
    if (codes.sdtm_name.size() > kLongestTestName) {
      owner.at("sdtm_name").refuse("SDTM allows 40 characters at most");
    }
  }
  for (const JsonValue& element : owner.list_or_none("nda")) codes.nda.push_back(used.claim(element));
  return codes;
}

std::vector<ItemSpec> read_item_specs(const JsonValue& file, UsedNames& codes) {
  UsedNames ids;
  std::vector<ItemSpec> items;
  for (const JsonValue& entry : file.at("items").list()) {
    entry.allow_only(
        {"id", "label", "values", "value_labels", "optional", "multiple", "sdtm_code", "sdtm_name", "nda"});
    // Values that most items share are given once, at the top of the file.
    const JsonValue& scale = entry.find("values") || !file.find("values") ? entry : file;
    const JsonValue& labelled = entry.find("value_labels") ? entry : scale;
    ItemSpec item{.id = ids.claim(entry.at("id")),
                  .label = entry.at("label").name(),
                  .values = read_distinct_names(scale.at("values")),
                  .optional = entry.flag_or("optional"),
                  .multiple = entry.flag_or("multiple"),
                  .value_labels = labelled.texts_or_none("value_labels"),
                  .codes = read_export_codes(entry, codes)};
    if (!item.value_labels.empty() && item.value_labels.size() != item.values.size()) {
      labelled.at("value_labels")
          .refuse(fmt::format("has {} labels for {} values. Give one for each", item.value_labels.size(),
                              item.values.size()));
    }
    items.push_back(std::move(item));
  }
  if (items.empty()) file.at("items").refuse("is empty. List at least one");
  return items;
}

const ItemSpec& item_named_by(const JsonValue& reference, const Instrument& instrument) {
  const ItemSpec* item = instrument.find(reference.name());
  if (item == nullptr) reference.refuse(fmt::format("\"{}\" is not the id of an item", reference.name()));
  return *item;
}

const ItemSpec& numeric_item_named_by(const JsonValue& reference, const Instrument& instrument) {
  const ItemSpec& item = item_named_by(reference, instrument);
  if (item.multiple || !std::ranges::all_of(item.values, is_score_value)) {
    reference.refuse(
        fmt::format("item {} cannot be scored: it must take one whole number from 0 to 9999", item.id));
  }
  return item;
}

std::vector<std::array<std::string, 2>> read_item_pairs(const JsonValue& file, const Instrument& instrument) {
  UsedNames paired;
  std::vector<std::array<std::string, 2>> pairs;
  for (const JsonValue& entry : file.list_or_none("pairs")) {
    const std::vector<JsonValue> halves = entry.list();
    if (halves.size() != 2) entry.refuse("must name two items, such as [\"6\", \"7\"]");
    for (const JsonValue& half : halves) item_named_by(half, instrument);
    pairs.push_back({paired.claim(halves[0]), paired.claim(halves[1])});
  }
  return pairs;
}

std::vector<Domain> read_domains(const JsonValue& owner, const Instrument& instrument, UsedNames& codes) {
  UsedNames ids;
  UsedNames counted;
  UsedNames staff_fields;
  std::vector<Domain> domains;
  for (const JsonValue& entry : owner.list_or_none("domains")) {
    entry.allow_only({"id", "label", "items", "staff_field", "sdtm_code", "sdtm_name", "nda"});
    const auto staff_field = entry.find("staff_field");
    Domain domain{.id = ids.claim(entry.at("id")),
                  .label = entry.at("label").name(),
                  .staff_field = staff_field ? staff_fields.claim(*staff_field) : "",
                  .codes = read_export_codes(entry, codes)};
    for (const JsonValue& member : entry.at("items").list()) {
      if (numeric_item_named_by(member, instrument).optional) {
        member.refuse(fmt::format("item {} is optional, so it cannot feed a total", member.name()));
      }
      domain.items.push_back(counted.claim(member));
    }
    if (domain.items.empty()) entry.at("items").refuse("is empty. List at least one");
    domains.push_back(std::move(domain));
  }
  return domains;
}

Tally possible_totals(const Instrument& instrument, const std::vector<Domain>& domains) {
  return score(Instrument{.items = instrument.items, .domains = domains}, {}).total;
}

// Bands must give every possible total exactly one severity.
std::vector<SeverityBand> read_bands(const JsonValue& owner, const Tally& totals) {
  UsedNames names;
  std::vector<SeverityBand> bands;
  int next = totals.low;
  for (const JsonValue& entry : owner.list_or_none("bands")) {
    entry.allow_only({"name", "from", "to"});
    const SeverityBand band{names.claim(entry.at("name")), entry.at("from").integer(),
                            entry.at("to").integer()};
    if (band.from != next) {
      entry.at("from").refuse(fmt::format("must be {}, so that every total has one band", next));
    }
    if (band.to < band.from || band.to > totals.high) {
      entry.at("to").refuse(fmt::format("must be from {} to the highest total, {}", band.from, totals.high));
    }
    next = band.to + 1;
    bands.push_back(band);
  }
  if (!bands.empty() && next <= totals.high) {
    owner.at("bands").refuse(fmt::format("end at {}, but the total can reach {}", next - 1, totals.high));
  }
  return bands;
}

std::optional<int> read_threshold(const JsonValue& owner, std::string_view key, int least, int most) {
  const auto value = owner.find(key);
  if (!value) return std::nullopt;
  if (value->integer() < least || value->integer() > most) {
    value->refuse(fmt::format("must be from {} to {}", least, most));
  }
  return value->integer();
}

DerivedScale read_derived_scale(const JsonValue& entry, const Instrument& instrument, UsedNames& codes) {
  entry.allow_only({"id", "name", "domains", "bands", "remission_at_most"});
  DerivedScale scale{entry.at("id").name(), entry.at("name").name(), read_domains(entry, instrument, codes)};
  if (scale.domains.empty()) entry.at("domains").refuse("is empty. List at least one");
  const Tally totals = possible_totals(instrument, scale.domains);
  scale.bands = read_bands(entry, totals);
  scale.remission_at_most = read_threshold(entry, "remission_at_most", totals.low, totals.high);
  return scale;
}

}  // namespace

Instrument load_instrument(const std::filesystem::path& file) {
  const JsonValue top = JsonValue::load(file);
  top.allow_only({"id", "name", "prefix", "values", "value_labels", "items", "pairs", "safety_item",
                  "domains", "total", "bands", "remission_at_most", "response_fall_percent", "derived",
                  "sdtm_category", "nda_structure"});
  UsedNames codes;
  Instrument instrument{.id = top.at("id").name(),
                        .name = top.at("name").name(),
                        .items = read_item_specs(top, codes),
                        .prefix = top.text_or("prefix"),
                        .sdtm_category = top.text_or("sdtm_category"),
                        .nda_structure = top.text_or("nda_structure")};
  if (const size_t length = instrument.nda_structure.size();
      length > 0 && (length < 3 || !all_digits(instrument.nda_structure.substr(length - 2)))) {
    top.at("nda_structure").refuse("must end in a version of two digits, as qids01 does");
  }
  instrument.pairs = read_item_pairs(top, instrument);
  if (const auto item = top.find("safety_item"))
    instrument.safety_item = numeric_item_named_by(*item, instrument).id;
  instrument.domains = read_domains(top, instrument, codes);
  const Tally totals = possible_totals(instrument, instrument.domains);
  instrument.bands = read_bands(top, totals);
  instrument.remission_at_most = read_threshold(top, "remission_at_most", totals.low, totals.high);
  instrument.response_fall_percent = read_threshold(top, "response_fall_percent", 1, 100);
  if (const auto total = top.find("total")) {
    total->allow_only({"sdtm_code", "sdtm_name", "nda"});
    instrument.total_codes = read_export_codes(*total, codes);
  }
  if (const auto derived = top.find("derived"))
    instrument.derived = read_derived_scale(*derived, instrument, codes);
  return instrument;
}

}  // namespace formtally
