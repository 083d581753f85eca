#include "base/csv.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <tuple>

#include "base/error.h"
#include "base/text.h"

namespace formtally {
namespace {

constexpr std::string_view kSeparators = ",;\t|";
constexpr size_t kRowsToJudgeBy = 60;  // More than any title block, and enough to show the table's width.

size_t filled_cells(const CsvRow& row) {
  return std::count_if(row.cells.begin(), row.cells.end(), [](const auto& cell) { return !cell.empty(); });
}

// Cuts text into rows at one separator.
class CsvScanner {
 public:
  CsvScanner(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  // Up to `most` rows that hold something.
  std::vector<CsvRow> rows(size_t most) {
    std::vector<CsvRow> found;
    while (!rest_.empty() && found.size() < most) {
      CsvRow row{line_, {cell()}};
      while (take(separator_)) row.cells.push_back(cell());
      if (take('\n')) ++line_;
      if (filled_cells(row) > 0) found.push_back(std::move(row));
    }
    return found;
  }

  // Where the first quote opens that is not closed at the end of a cell; 0 if there is none.
  int unclosed_line() const { return unclosed_line_; }

 private:
  bool take(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view up_to_separator() {
    const size_t length = std::min(rest_.find_first_of(std::string{separator_, '\n'}), rest_.size());
    const std::string_view text = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return text;
  }

  std::string cell() {
    while (take(' ')) {
    }
    if (rest_.starts_with("=\"")) take('=');
    const std::string text = take('"') ? quoted() : std::string(up_to_separator());
    const std::string_view plain = trimmed(text);
    const bool kept_as_text = plain.size() >= 3 && plain.starts_with("=\"") && plain.ends_with('"');
    return std::string(kept_as_text ? plain.substr(2, plain.size() - 3) : plain);
  }

  std::string quoted() {
    const int opened = line_;
    std::string text;
    bool closed = false;
    while (!rest_.empty() && !closed) {
      const char c = rest_[0];
      rest_.remove_prefix(1);
      closed = c == '"' && !take('"');
      if (!closed) text += c;
      if (c == '\n') ++line_;
    }
    // A stray quote would swallow the rows up to the next quoted cell.
    const std::string_view after = up_to_separator();
    const bool swallowed = line_ > opened && !trimmed(after).empty();
    if ((!closed || swallowed) && unclosed_line_ == 0) unclosed_line_ = opened;
    return text.append(after);
  }

  std::string_view rest_;
  char separator_;
  int line_ = 1;
  int unclosed_line_ = 0;
};

// Or the fence around a table that was pasted from Markdown.
bool is_comment(const CsvRow& row) {
  return (row.cells[0].starts_with('#') || row.cells[0].starts_with("```")) && filled_cells(row) == 1;
}

struct HeaderChoice {
  size_t row = 0;
  bool recognised = false;
};

HeaderChoice choose_header(const std::vector<CsvRow>& rows, const CsvOptions& options) {
  const size_t count = std::min(rows.size(), kRowsToJudgeBy);
  size_t fullest = 0;
  for (size_t i = 0; i < count; ++i) {
    if (options.is_header && options.is_header(rows[i].cells)) return {i, true};
    fullest = std::max(fullest, filled_cells(rows[i]));
  }
  for (size_t i = 0; i < count; ++i) {
    if (2 * filled_cells(rows[i]) > fullest && !is_comment(rows[i])) return {i, false};
  }
  return {};
}

// The separator that gives a known header, and then the most rows as wide as their header.
char choose_separator(std::string_view text, const CsvOptions& options) {
  char best = ',';
  std::tuple<bool, size_t, size_t> best_merit;
  for (const char separator : kSeparators) {
    const std::vector<CsvRow> rows = CsvScanner(text, separator).rows(kRowsToJudgeBy);
    if (rows.empty()) continue;
    const HeaderChoice header = choose_header(rows, options);
    const size_t width = rows[header.row].cells.size();
    const size_t alike =
        std::count_if(rows.begin(), rows.end(), [&](const CsvRow& row) { return row.cells.size() == width; });
    const std::tuple merit(header.recognised, width > 1 ? alike : 0, width);
    if (merit > best_merit) std::tie(best, best_merit) = std::pair(separator, merit);
  }
  return best;
}

// Blanks Excel's "sep=;" line, which keeps the line numbers, and gives its separator or 0.
char take_declared_separator(std::string& text) {
  const size_t start = text.starts_with('"') ? 1 : 0;
  if (text.size() < start + 5 || lower_case(text.substr(start, 4)) != "sep=") return 0;
  const char separator = text[start + 4];
  text.erase(0, text.find('\n'));
  return separator == '\n' || separator == '"' || separator == ' ' ? '\0' : separator;
}

}  // namespace

CsvTable read_csv(std::string_view bytes, std::string_view name, const CsvOptions& options) {
  DecodedText decoded = decode_text(bytes, name, options.encoding);
  const char declared = take_declared_separator(decoded.text);
  CsvScanner scanner(decoded.text, declared != 0 ? declared : choose_separator(decoded.text, options));
  std::vector<CsvRow> rows = scanner.rows(decoded.text.size());
  if (scanner.unclosed_line() != 0) {
    throw UsageError(fmt::format("{}: line {} opens a quotation mark that is not closed. Close or remove it.",
                                 name, scanner.unclosed_line()));
  }
  if (rows.empty()) throw UsageError(fmt::format("{}: the file is empty. It needs a header and rows.", name));

  const size_t first = choose_header(rows, options).row;
  CsvTable table{rows[first].cells, {}, decoded.guessed};
  for (size_t i = first + 1; i < rows.size(); ++i) {
    CsvRow& row = rows[i];
    if (is_comment(row) || row.cells == table.header) continue;
    const size_t filled = filled_cells(row);
    row.cells.resize(table.header.size());
    if (filled_cells(row) != filled) {
      throw UsageError(fmt::format(
          "{}: line {} has more cells than the header's {}. Put quotation marks around a cell that holds the "
          "separator.",
          name, row.line, table.header.size()));
    }
    table.rows.push_back(std::move(row));
  }
  return table;
}

std::string heading_key(std::string_view heading) {
  std::string key = lower_case(trimmed(heading));
  for (size_t at = 0; (at = key.find("\u00A0")) != std::string::npos;) key.erase(at, 2);
  std::erase_if(key, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; });
  return key;
}

std::string csv_line(const std::vector<std::string>& cells) {
  std::string line;
  for (size_t i = 0; i < cells.size(); ++i) {
    if (i > 0) line += ',';
    const std::string& cell = cells[i];
    // A semicolon is quoted for the spreadsheets that split at one; a lone empty cell, to remain a row.
    if (cell.find_first_of(",;\t\"\r\n") == std::string::npos && !(cell.empty() && cells.size() == 1)) {
      line += cell;
      continue;
    }
    line += '"';
    for (const char c : cell) line.append(c == '"' ? 2 : 1, c);
    line += '"';
  }
  return line + "\r\n";
}

std::string spreadsheet_safe(std::string_view text) {
  const bool formula = trimmed(text).find_first_of("=+-@") == 0 || text.find_first_of("\t\r") == 0;
  return (formula ? "'" : "") + std::string(text);
}

}  // namespace formtally
