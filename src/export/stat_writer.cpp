#include "export/stat_writer.h"

#include <fmt/core.h>
#include <readstat.h>

#include <algorithm>
#include <memory>

#include "base/error.h"

namespace formtally {
namespace {

// What each format can hold. Lengths are in bytes.
struct StatDialect {
  std::string_view name;
  int version;
  size_t longest_text;
  size_t longest_label;
  int day_of_1970;  // SPSS counts from 14 October 1582, the others from 1960.
  double units_a_day;
  const char* date_format;
  decltype(&readstat_begin_writing_sav) begin;
};

// In the order of StatFormat. Stata's 118 is its first with UTF-8.
constexpr std::array<StatDialect, 3> kStatDialects = {{
    {"sav", 2, 32767, 120, 141428, 86400, "SDATE10", readstat_begin_writing_sav},
    {"dta", 118, 2045, 80, 3653, 1, "%tdCCYY-NN-DD", readstat_begin_writing_dta},
    {"xpt", 5, 200, 40, 3653, 1, "DATE9", readstat_begin_writing_xport},
}};

// SPSS marks chosen numbers as missing; Stata has missing values .a, .b and so on. Both follow kGaps.
int gap_index(Presence gap) { return std::ranges::find(kGaps, gap) - kGaps.begin(); }
double spss_gap_code(Presence gap) { return -91 - gap_index(gap); }
char stata_gap_tag(Presence gap) { return 'a' + gap_index(gap); }

class StatWriter {
 public:
  explicit StatWriter(StatFormat format)
      : format_(format), dialect_(kStatDialects.at(static_cast<size_t>(format))) {}

  std::string write(const Table& table) {
    check(readstat_set_data_writer(writer_.get(), [](const void* data, size_t size, void* bytes) -> ssize_t {
      static_cast<std::string*>(bytes)->append(static_cast<const char*>(data), size);
      return size;
    }));
    check(readstat_writer_set_file_format_version(writer_.get(), dialect_.version));
    check(readstat_writer_set_table_name(writer_.get(), table.name.c_str()));
    check(readstat_writer_set_file_label(writer_.get(), label(table.label).c_str()));
    if (format_ == StatFormat::sav)
      check(readstat_writer_set_compression(writer_.get(), READSTAT_COMPRESS_ROWS));
    std::vector<readstat_variable_t*> variables;
    variables.reserve(table.columns.size());
    for (const Column& column : table.columns) variables.push_back(add_variable(table, column));
    std::string bytes;
    check(dialect_.begin(writer_.get(), &bytes, table.rows));
    for (size_t row = 0; row < table.rows; ++row) {
      check(readstat_begin_row(writer_.get()));
      for (size_t i = 0; i < variables.size(); ++i) {
        check(insert(variables[i], table.columns[i], table.columns[i].cell(row)));
      }
      check(readstat_end_row(writer_.get()));
    }
    check(readstat_end_writing(writer_.get()));
    return bytes;
  }

 private:
  void check(readstat_error_t error) const {
    if (error == READSTAT_OK) return;
    throw Unfinished(fmt::format("The {} file cannot be made: {}. Export csv instead.", dialect_.name,
                                 readstat_error_message(error)));
  }

  std::string label(std::string_view text) const { return cut_to_bytes(text, dialect_.longest_label); }

  readstat_variable_t* add_variable(const Table& table, const Column& column) {
    readstat_variable_t* variable =
        column.type == ColumnType::text ? add_text(table, column) : add_number(column);
    readstat_variable_set_label(variable, label(column.label).c_str());
    return variable;
  }

  readstat_variable_t* add_text(const Table& table, const Column& column) {
    const size_t width = std::max<size_t>(1, widest_cell(table, column));
    if (width > dialect_.longest_text) {
      throw UsageError(
          fmt::format("{} holds text of {} bytes, and {} takes {} at most. Shorten it, or export "
                      "another format.",
                      column.name, width, dialect_.name, dialect_.longest_text));
    }
    auto* variable = readstat_add_variable(writer_.get(), column.name.c_str(), READSTAT_TYPE_STRING, width);
    readstat_variable_set_measure(variable, READSTAT_MEASURE_NOMINAL);
    return variable;
  }

  readstat_variable_t* add_number(const Column& column) {
    const bool whole = format_ == StatFormat::dta && column.type != ColumnType::decimal;
    const readstat_type_t type = whole ? READSTAT_TYPE_INT32 : READSTAT_TYPE_DOUBLE;
    auto* variable = readstat_add_variable(writer_.get(), column.name.c_str(), type, sizeof(double));
    readstat_variable_set_measure(variable,
                                  column.choices.empty() ? READSTAT_MEASURE_SCALE : READSTAT_MEASURE_ORDINAL);
    if (column.type == ColumnType::date) {
      readstat_variable_set_format(variable, dialect_.date_format);
    } else if (format_ == StatFormat::sav) {
      readstat_variable_set_format(variable, column.type == ColumnType::integer ? "F8.0" : "F8.1");
    }
    if (format_ != StatFormat::xpt && (column.explains_gaps || !column.choices.empty())) {
      label_values(variable, column);
    }
    return variable;
  }

  void label_values(readstat_variable_t* variable, const Column& column) {
    const bool stata = format_ == StatFormat::dta;
    auto* labels =
        readstat_add_label_set(writer_.get(), readstat_variable_get_type(variable), column.name.c_str());
    readstat_variable_set_label_set(variable, labels);
    for (const Choice& choice : column.choices) {
      const double value = cell_number({choice.value}).value();
      if (stata) readstat_label_int32_value(labels, static_cast<int>(value), label(choice.label).c_str());
      if (!stata) readstat_label_double_value(labels, value, label(choice.label).c_str());
    }
    if (!column.explains_gaps) return;
    for (const Presence gap : kGaps) {
      if (stata) readstat_label_tagged_value(labels, stata_gap_tag(gap), gap_label(gap).c_str());
      if (!stata) readstat_label_double_value(labels, spss_gap_code(gap), gap_label(gap).c_str());
    }
    if (stata) return;
    check(readstat_variable_add_missing_double_range(variable, spss_gap_code(kGaps.back()),
                                                     spss_gap_code(kGaps.front())));
  }

  readstat_error_t insert(const readstat_variable_t* variable, const Column& column, const Cell& cell) {
    readstat_writer_t* writer = writer_.get();
    if (column.type == ColumnType::text)
      return readstat_insert_string_value(writer, variable, cell.text.c_str());
    std::optional<double> number = cell_number(cell);
    if (column.type == ColumnType::date) {
      const auto days = cell_day(cell);
      number = days ? std::optional((*days + dialect_.day_of_1970) * dialect_.units_a_day) : std::nullopt;
    }
    if (column.explains_gaps && cell.gap != Presence::answered) {
      if (format_ == StatFormat::dta)
        return readstat_insert_tagged_missing_value(writer, variable, stata_gap_tag(cell.gap));
      if (format_ == StatFormat::sav) number = spss_gap_code(cell.gap);
    }
    if (!number) return readstat_insert_missing_value(writer, variable);
    return readstat_variable_get_type(variable) == READSTAT_TYPE_INT32
               ? readstat_insert_int32_value(writer, variable, static_cast<int>(*number))
               : readstat_insert_double_value(writer, variable, *number);
  }

  StatFormat format_;
  const StatDialect& dialect_;
  std::unique_ptr<readstat_writer_t, decltype(&readstat_writer_free)> writer_{readstat_writer_init(),
                                                                              readstat_writer_free};
};

}  // namespace

std::string write_stat_file(const Table& table, StatFormat format) { return StatWriter(format).write(table); }

}  // namespace formtally
