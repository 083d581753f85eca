#include "study/database.h"

#include <SQLiteCpp/Column.h>
#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Statement.h>
#include <fmt/core.h>
#include <sqlite3.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <map>

namespace formtally {
namespace {

// Far longer than the longest write, which is regrouping a folder of tens of thousands of pages.
constexpr int kLockWaitMs = 300'000;

void bind_param(SQLite::Statement& statement, int index, const Param& param) {
  if (const auto* number = std::get_if<std::int64_t>(&param.value)) {
    statement.bind(index, *number);
  } else if (const auto* text = std::get_if<std::string_view>(&param.value)) {
    statement.bind(index, std::string(*text));
  } else if (const auto* blob = std::get_if<Blob>(&param.value)) {
    // A null pointer would bind NULL.
    statement.bind(index, blob->bytes.empty() ? "" : blob->bytes.data(),
                   static_cast<int>(blob->bytes.size()));
  } else {
    statement.bind(index);
  }
}

// Whether nobody can write here. SQLite must then be told so, since even reading takes files of its own.
bool is_archived(const std::filesystem::path& file) {
  struct stat folder {};
  const bool locked = ::stat(file.parent_path().c_str(), &folder) == 0 && (folder.st_mode & 0222) == 0;
  const bool read_only_disk = ::access(file.c_str(), W_OK) != 0 && errno == EROFS;
  return (locked || read_only_disk) && ::access((file.string() + "-wal").c_str(), F_OK) != 0;
}

std::string immutable_uri(const std::filesystem::path& file) {
  std::string uri = "file:";
  for (const unsigned char byte : file.string()) uri += fmt::format("%{:02x}", byte);
  return uri + "?immutable=1";
}

}  // namespace

struct Database::Connection {
  Connection(const std::filesystem::path& file, bool archived)
      : sqlite(archived ? immutable_uri(file) : file.string(),
               SQLite::OPEN_NOMUTEX |
                   (archived ? SQLite::OPEN_READONLY | SQLite::OPEN_URI : SQLite::OPEN_READWRITE),
               kLockWaitMs) {}

  void roll_back() noexcept {
    // SQLite has done so itself after some failures.
    if (sqlite3_get_autocommit(sqlite.getHandle()) == 0) sqlite.tryExec("ROLLBACK");
  }

  SQLite::Database sqlite;
  std::map<std::string, Rows::Idle, std::less<>> idle;
};

Rows::Rows(Database& db, std::string_view sql, Params params)
    : db_(db), idle_([&]() -> Idle& {
        auto& idle = db.connection_->idle;
        const auto found = idle.find(sql);
        return found != idle.end() ? found->second : idle[std::string(sql)];
      }()) {
  try {
    if (idle_.empty()) {
      statement_ = std::make_unique<SQLite::Statement>(db.connection_->sqlite, std::string(sql));
    } else {
      statement_ = std::move(idle_.back());
      idle_.pop_back();
    }
    int index = 0;
    for (const Param& param : params) bind_param(*statement_, ++index, param);
  } catch (const SQLite::Exception&) {
    db_.explain();
  }
}

Rows::~Rows() {
  statement_->tryReset();
  idle_.push_back(std::move(statement_));
}

bool Rows::next() {
  try {
    return statement_->executeStep();
  } catch (const SQLite::Exception&) {
    db_.explain();
  }
}

std::int64_t Rows::number(int column) const { return statement_->getColumn(column).getInt64(); }

std::string Rows::text(int column) const { return statement_->getColumn(column).getString(); }

std::optional<std::string> Rows::optional_text(int column) const {
  if (statement_->isColumnNull(column)) return std::nullopt;
  return text(column);
}

Database::Database(const std::filesystem::path& file) : file_(file), archived_(is_archived(file)) {
  try {
    connection_ = std::make_unique<Connection>(file, archived_);
  } catch (const SQLite::Exception&) {
    explain();
  }
  // Sorting in memory keeps health data out of the system's temporary folder.
  run_script("PRAGMA temp_store = MEMORY; PRAGMA journal_size_limit = 16777216");
}

Database::~Database() = default;

void Database::explain() const {
  try {
    throw;
  } catch (const SQLite::Exception& error) {
    const std::string start = fmt::format("{}: {}.", file_.string(), error.what());
    switch (error.getErrorCode() & 0xff) {
      case SQLITE_FULL:
        throw Unfinished(start + " Free some space and run the command again; finished work is kept.");
      case SQLITE_IOERR:
        throw Unfinished(start + " Check the disk and its free space, and run the command again.");
      case SQLITE_BUSY:
      case SQLITE_LOCKED:
      case SQLITE_PROTOCOL:
        throw Unfinished(start + " Another program is holding the study. Stop it, or try again later.");
      case SQLITE_CANTOPEN:
      case SQLITE_READONLY:
      case SQLITE_PERM:
        throw Unfinished(start +
                         " Check the free space, and that you may write to the study: run as its owner, or "
                         "have the owner set group_access in study.toml.");
      case SQLITE_NOMEM:
        throw Unfinished(start + " Free some memory and run the command again.");
      default:
        throw Damaged(start + " The database seems damaged. Restore the study from a backup.");
    }
  }
}

int Database::run(std::string_view sql, Params params) {
  for (Rows rows = query(sql, params); rows.next();) continue;
  return connection_->sqlite.getChanges();
}

std::int64_t Database::insert(std::string_view sql, Params params) {
  run(sql, params);
  return connection_->sqlite.getLastInsertRowid();
}

void Database::run_script(const std::string& sql) {
  try {
    connection_->sqlite.exec(sql);
  } catch (const SQLite::Exception&) {
    explain();
  }
}

std::int64_t Database::number(std::string_view sql, Params params) {
  Rows rows = query(sql, params);
  return rows.next() ? rows.number(0) : 0;
}

std::optional<std::string> Database::text(std::string_view sql, Params params) {
  Rows rows = query(sql, params);
  return rows.next() ? rows.optional_text(0) : std::nullopt;
}

std::vector<std::string> Database::texts(std::string_view sql, Params params) {
  std::vector<std::string> all;
  for (Rows rows = query(sql, params); rows.next();) all.push_back(rows.text(0));
  return all;
}

std::string Database::meta(std::string_view key) {
  return text("SELECT value FROM meta WHERE key = ?", {key}).value_or("");
}

std::int64_t Database::meta_number(std::string_view key) {
  return number("SELECT value FROM meta WHERE key = ?", {key});
}

void Database::set_meta(std::string_view key, const Param& value) {
  run("INSERT OR REPLACE INTO meta VALUES (?, ?)", {key, value});
}

void Database::begin_reading() {
  if (depth_ == 0) run("BEGIN");
  ++depth_;
}

void Database::end_reading() noexcept {
  if (--depth_ == 0) connection_->roll_back();
}

Transaction::Transaction(Database& db, Durability durability) : db_(db), outermost_(db.depth_ == 0) {
  if (outermost_) {
    db_.run_script(durability == Durability::at_once ? "PRAGMA synchronous = FULL"
                                                     : "PRAGMA synchronous = NORMAL");
    db_.run("BEGIN IMMEDIATE");
    db_.writing_ = true;
  } else if (!db_.writing_) {
    throw std::logic_error("a study cannot be written to during a Snapshot");
  }
  ++db_.depth_;
}

Transaction::~Transaction() {
  if (!open_) return;
  --db_.depth_;
  if (!outermost_) return;
  db_.writing_ = false;
  db_.connection_->roll_back();
}

void Transaction::commit() {
  if (outermost_) {
    db_.run("COMMIT");
    db_.writing_ = false;
  }
  --db_.depth_;
  open_ = false;
}

}  // namespace formtally
