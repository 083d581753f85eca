#pragma once

#include <array>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "form/score.h"

namespace formtally {

// A value as UTF-8 text, whatever its type; dates are ISO 8601. An empty one may say why it is empty.
struct Cell {
  std::string text;
  Presence gap = Presence::answered;
};

// Every reason that a cell can give for being empty.
inline constexpr std::array kGaps = {Presence::awaiting_review, Presence::unanswered, Presence::cannot_tell,
                                     Presence::skipped};

// "Awaiting review".
std::string gap_label(Presence gap);

Cell number_cell(std::optional<long> number);

enum class ColumnType { text, integer, decimal, date };

struct Choice {
  std::string value;
  std::string label;
};

// Cells are made as they are written, so a table of any length takes no memory of its own.
struct Column {
  std::string name;
  std::string label;
  ColumnType type = ColumnType::text;
  std::function<Cell(size_t row)> cell;
  std::vector<Choice> choices;
  bool explains_gaps = false;  // Its cells set Cell::gap, and hold no negative number.
};

// What every tabular format is written from.
struct Table {
  std::string name;
  std::string label;
  size_t rows = 0;
  std::vector<Column> columns;
};

// The length in bytes of the column's longest cell.
size_t widest_cell(const Table& table, const Column& column);

// Nothing for an empty cell, or one that holds no such thing.
std::optional<double> cell_number(const Cell& cell);
std::optional<int> cell_day(const Cell& cell);  // From 1 January 1970.

// The most of the text that fits in `bytes` without splitting a character.
std::string cut_to_bytes(std::string_view text, size_t bytes);

// Makes names that REDCap, SPSS and Stata all take: a letter, then lower-case letters, digits and
// underscores, 26 at most. The same words give the same name, unless that is taken.
class ColumnNames {
 public:
  std::string claim(std::string_view words);

 private:
  std::set<std::string> taken_;
};

}  // namespace formtally
