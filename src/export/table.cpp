#include "export/table.h"

#include <algorithm>
#include <charconv>

#include "base/date.h"
#include "base/hash.h"
#include "base/text.h"

namespace formtally {
namespace {

constexpr size_t kLongestColumnName = 26;  // REDCap's limit, the tightest.
constexpr size_t kNameDigestLength = 4;

}  // namespace

std::string gap_label(Presence gap) {
  std::string label(presence_name(gap));
  std::ranges::replace(label, '_', ' ');
  return upper_case(label.substr(0, 1)) + label.substr(1);
}

Cell number_cell(std::optional<long> number) { return {number ? std::to_string(*number) : ""}; }

size_t widest_cell(const Table& table, const Column& column) {
  size_t widest = 0;
  for (size_t row = 0; row < table.rows; ++row) widest = std::max(widest, column.cell(row).text.size());
  return widest;
}

std::optional<double> cell_number(const Cell& cell) {
  double number = 0;
  const char* end = cell.text.data() + cell.text.size();
  const auto [stop, error] = std::from_chars(cell.text.data(), end, number);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

std::optional<int> cell_day(const Cell& cell) {
  return cell.text.empty() ? std::nullopt : days_between("1970-01-01", cell.text);
}

std::string cut_to_bytes(std::string_view text, size_t bytes) {
  while (bytes > 0 && bytes < text.size() && (text[bytes] & 0xC0) == 0x80) --bytes;
  return std::string(text.substr(0, bytes));
}

std::string ColumnNames::claim(std::string_view words) {
  std::string plain;
  for (const char c : lower_case(words)) {
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
      plain += c;
    } else if (!plain.empty() && plain.back() != '_') {
      plain += '_';
    }
  }
  if (plain.ends_with('_')) plain.pop_back();
  if (plain.empty() || plain.front() <= '9') plain.insert(0, "v");
  // A digest of the words, unlike a counter, does not change with what else is exported.
  std::string name = plain;
  std::string digest(words);
  while (name.size() > kLongestColumnName || !taken_.insert(name).second) {
    digest = content_hash(digest);
    std::string stem = plain.substr(0, kLongestColumnName - kNameDigestLength - 1);
    if (!stem.ends_with('_')) stem += '_';
    name = stem + digest.substr(0, kNameDigestLength);
  }
  return name;
}

}  // namespace formtally
