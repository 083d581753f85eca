#include "export/response_texts.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/csv.h"
#include "base/error.h"
#include "base/files.h"
#include "base/text.h"

namespace formtally {
namespace {

size_t response_column(const std::vector<std::string>& header, std::string_view name) {
  return std::ranges::find(header, name, heading_key) - header.begin();
}

}  // namespace

ResponseTexts load_response_texts(Dataset& data) {
  const std::filesystem::path& file = data.settings().responses;
  if (file.empty()) return {};
  const auto is_header = [](const std::vector<std::string>& cells) {
    return std::ranges::all_of(std::array{"instrument", "item", "value", "text"},
                               [&](const char* name) { return response_column(cells, name) < cells.size(); });
  };
  const CsvTable csv = read_csv(read_file(file), file.string(), {.is_header = is_header});
  if (!is_header(csv.header)) {
    throw UsageError(fmt::format("{}: needs the columns instrument, item, value and text.", file.string()));
  }
  if (csv.encoding_guessed)
    data.warn(file.string() + " was read as Windows-1252. If that is wrong, save it as UTF-8.");
  ResponseTexts texts;
  for (const CsvRow& row : csv.rows) {
    const auto cell = [&](std::string_view name) { return row.cells[response_column(csv.header, name)]; };
    const auto fault = [&](const std::string& cause) {
      return UsageError(fmt::format("{}, line {}: {}. Mend that line.", file.string(), row.line, cause));
    };
    const Instrument* instrument = data.catalog().find_instrument(lower_case(cell("instrument")));
    if (instrument == nullptr) throw fault(fmt::format("there is no instrument \"{}\"", cell("instrument")));
    const auto item = std::ranges::find(instrument->items, lower_case(cell("item")),
                                        [](const ItemSpec& spec) { return lower_case(spec.id); });
    if (item == instrument->items.end())
      throw fault(fmt::format("{} has no item \"{}\"", instrument->id, cell("item")));
    if (std::ranges::count(item->values, cell("value")) == 0) {
      throw fault(fmt::format("item {} has no value \"{}\"", item->id, cell("value")));
    }
    if (cell("text").empty()) throw fault("the text is empty");
    if (texts.try_emplace({instrument->id, item->id, cell("value")}, cell("text")).first->second !=
        cell("text")) {
      throw fault(fmt::format("value {} of item {} has another text further up", cell("value"), item->id));
    }
  }
  return texts;
}

}  // namespace formtally
