#pragma once

#include <concepts>
#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/error.h"

namespace SQLite {
class Statement;
}

namespace formtally {

// The study's own data is not as it was written.
struct Damaged : Unfinished {
  using Unfinished::Unfinished;
};

struct Blob {
  std::string_view bytes;
};

// A value for a ? of a statement. Text is stored byte for byte, UTF-8 or not.
struct Param {
  template <std::integral Number>
  Param(Number number) : value(static_cast<std::int64_t>(number)) {}
  Param(std::string_view text) : value(text) {}
  Param(const std::string& text) : value(std::string_view(text)) {}
  Param(const char* text) : value(std::string_view(text)) {}
  Param(Blob blob) : value(blob) {}
  template <class T>
  Param(const std::optional<T>& maybe) {
    if (maybe) value = Param(*maybe).value;
  }

  std::variant<std::monostate, std::int64_t, std::string_view, Blob> value;
};

using Params = std::initializer_list<Param>;

class Database;

// A running query. NULL reads as 0 or as empty text.
class Rows {
 public:
  Rows(const Rows&) = delete;
  Rows& operator=(const Rows&) = delete;
  ~Rows();

  bool next();
  std::int64_t number(int column) const;
  int integer(int column) const { return static_cast<int>(number(column)); }
  bool flag(int column) const { return number(column) != 0; }
  std::string text(int column) const;
  std::optional<std::string> optional_text(int column) const;

 private:
  friend class Database;
  using Idle = std::vector<std::unique_ptr<SQLite::Statement>>;
  Rows(Database& db, std::string_view sql, Params params);

  Database& db_;
  Idle& idle_;
  std::unique_ptr<SQLite::Statement> statement_;
};

// One connection, which keeps its statements prepared and words its failures for users.
class Database {
 public:
  explicit Database(const std::filesystem::path& file);
  ~Database();

  // It lies in a folder that nobody may write to, and can only be read.
  bool archived() const { return archived_; }

  Rows query(std::string_view sql, Params params = {}) { return {*this, sql, params}; }
  // Returns the number of rows changed.
  int run(std::string_view sql, Params params = {});
  // Returns the new row's id.
  std::int64_t insert(std::string_view sql, Params params);
  void run_script(const std::string& sql);

  // The first column: of the first row, if there is one, or of all rows.
  std::int64_t number(std::string_view sql, Params params = {});
  std::optional<std::string> text(std::string_view sql, Params params = {});
  std::vector<std::string> texts(std::string_view sql, Params params = {});
  bool any(std::string_view sql, Params params = {}) { return query(sql, params).next(); }

  // Named values of the study as a whole. One never set is empty.
  std::string meta(std::string_view key);
  std::int64_t meta_number(std::string_view key);
  void set_meta(std::string_view key, const Param& value);

  void begin_reading();
  void end_reading() noexcept;

 private:
  friend class Rows;
  friend class Transaction;
  struct Connection;

  // Rethrows the SQLite exception being handled as Unfinished or Damaged.
  [[noreturn]] void explain() const;

  std::filesystem::path file_;
  bool archived_;
  std::unique_ptr<Connection> connection_;
  int depth_ = 0;
  bool writing_ = false;
};

enum class Durability {
  eventual,  // A power cut may lose the transaction, whole. For what the next scan would do again.
  at_once,   // For what a person did.
};

// Holds the write lock, and rolls back unless committed. One inside another is part of the outer one.
class Transaction {
 public:
  explicit Transaction(Database& db, Durability durability = Durability::eventual);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  void commit();

 private:
  Database& db_;
  bool outermost_;
  bool open_ = true;
};

}  // namespace formtally
