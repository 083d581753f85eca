#include "study/schema.h"

#include <fmt/core.h>

#include <array>

#include "study/study.h"

namespace formtally {
namespace {

constexpr int kApplicationId = 0x46546c79;  // "FTly"

constexpr std::string_view kVersion1 = R"sql(
CREATE TABLE meta (key TEXT PRIMARY KEY, value NOT NULL) WITHOUT ROWID;
CREATE TABLE notes (key TEXT PRIMARY KEY, bytes BLOB NOT NULL);
CREATE TABLE runs (number INTEGER PRIMARY KEY, started TEXT NOT NULL, finished TEXT NOT NULL DEFAULT '');
CREATE TABLE accounts (name TEXT PRIMARY KEY COLLATE NOCASE, password_hash TEXT NOT NULL);

CREATE TABLE layouts (
  id TEXT PRIMARY KEY,
  template TEXT NOT NULL,
  layout TEXT NOT NULL,       -- JSON, as the machine made it. Edits are decisions.
  digest TEXT NOT NULL,       -- Of that and the pictures.
  version INTEGER NOT NULL);  -- Of the study's layouts, when this one last changed.
CREATE TABLE layout_pictures (
  layout TEXT NOT NULL, page INTEGER NOT NULL, picture BLOB NOT NULL, PRIMARY KEY (layout, page));

-- What came in.

CREATE TABLE originals (hash TEXT PRIMARY KEY, size INTEGER NOT NULL, name TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE stacks (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  template TEXT NOT NULL,  -- Empty for a folder; else this is one form, put together by a person.
  round INTEGER NOT NULL DEFAULT 0,
  stale INTEGER NOT NULL DEFAULT 1,
  UNIQUE (name, template));

CREATE TABLE files (
  id INTEGER PRIMARY KEY,
  path TEXT NOT NULL,
  name TEXT NOT NULL,
  name_pattern TEXT NOT NULL,
  stack INTEGER NOT NULL REFERENCES stacks,
  round INTEGER NOT NULL,
  position TEXT NOT NULL DEFAULT '',
  original TEXT NOT NULL,  -- Empty for a file that could not be copied.
  pages INTEGER NOT NULL DEFAULT 0,
  duplicate_of TEXT,       -- The name that this content first came under.
  run INTEGER NOT NULL);
CREATE INDEX files_by_path ON files (path);
CREATE INDEX files_by_original ON files (original);

CREATE TABLE seen (
  path TEXT PRIMARY KEY, size INTEGER NOT NULL, modified INTEGER NOT NULL, changed INTEGER NOT NULL,
  file INTEGER NOT NULL REFERENCES files) WITHOUT ROWID;

-- The pages read so far of files that are not yet whole.
CREATE TABLE incoming (
  original TEXT NOT NULL, number INTEGER NOT NULL, key TEXT NOT NULL, read_with INTEGER NOT NULL,
  reading BLOB NOT NULL, PRIMARY KEY (original, number));

CREATE TABLE pages (
  serial INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  file INTEGER NOT NULL REFERENCES files,
  number INTEGER NOT NULL,
  position TEXT NOT NULL,
  run INTEGER NOT NULL,
  key TEXT NOT NULL DEFAULT '',
  kind TEXT NOT NULL DEFAULT '',
  layout TEXT NOT NULL DEFAULT '',
  outline BLOB,                          -- The reading without its marks and fields.
  read_with INTEGER NOT NULL DEFAULT 0,  -- The layouts' version; -1 asks for a new reading.
  changed INTEGER NOT NULL DEFAULT 1,    -- Since it was last grouped.
  bucket TEXT,
  ink BLOB,
  same_as TEXT,                          -- The first page with this ink.
  placed INTEGER NOT NULL DEFAULT 0,     -- By a person: in that stack, or aside if -1.
  placed_at INTEGER NOT NULL DEFAULT 0,
  replaced_by TEXT,
  form TEXT,
  aside TEXT DEFAULT 'pending',
  aside_detail TEXT NOT NULL DEFAULT '',
  CHECK ((form IS NULL) <> (aside IS NULL)));
CREATE INDEX pages_by_file ON pages (file, number);
CREATE INDEX pages_by_key ON pages (key);
CREATE INDEX pages_by_form ON pages (form) WHERE form IS NOT NULL;
CREATE INDEX pages_by_aside ON pages (aside, run) WHERE aside IS NOT NULL;
CREATE INDEX pages_by_bucket ON pages (bucket, serial, ink, same_as) WHERE bucket IS NOT NULL;
CREATE INDEX pages_by_same_as ON pages (same_as) WHERE same_as IS NOT NULL;
CREATE INDEX pages_by_placed ON pages (placed) WHERE placed > 0;
CREATE INDEX pages_by_replaced ON pages (replaced_by) WHERE replaced_by IS NOT NULL;
CREATE TABLE readings (page INTEGER PRIMARY KEY REFERENCES pages, reading BLOB NOT NULL, contents BLOB NOT NULL);

-- What people decided. Rows are only ever added, and marked when undone.

CREATE TABLE audit (
  number INTEGER PRIMARY KEY, at TEXT NOT NULL, who TEXT NOT NULL, action TEXT NOT NULL, form TEXT NOT NULL,
  key TEXT NOT NULL, old_value TEXT NOT NULL, new_value TEXT NOT NULL, reason TEXT NOT NULL,
  undoes INTEGER NOT NULL, effects TEXT NOT NULL, previous_hash TEXT NOT NULL, hash TEXT NOT NULL);
CREATE INDEX audit_by_undoes ON audit (undoes);

CREATE TABLE decisions (
  serial INTEGER PRIMARY KEY,
  entry INTEGER NOT NULL REFERENCES audit,
  page TEXT NOT NULL,  -- Empty for a layout's edit.
  target TEXT NOT NULL,
  key TEXT NOT NULL,
  value TEXT NOT NULL,  -- A JSON list.
  cannot_tell INTEGER NOT NULL,
  instrument TEXT NOT NULL,
  scope TEXT NOT NULL,  -- What must still hold for it to apply.
  undone_by INTEGER NOT NULL DEFAULT 0);
CREATE INDEX decisions_by_page ON decisions (page, target, key);
CREATE INDEX decisions_by_entry ON decisions (entry);

-- What follows from the two.

CREATE TABLE forms (
  serial INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  stack INTEGER NOT NULL REFERENCES stacks,
  position TEXT NOT NULL,
  made_from TEXT NOT NULL,
  template TEXT NOT NULL,
  first_run INTEGER NOT NULL,
  last_run INTEGER NOT NULL DEFAULT 0,
  instrument TEXT NOT NULL DEFAULT '',
  status TEXT NOT NULL DEFAULT '',
  date TEXT NOT NULL DEFAULT '',
  total INTEGER,
  excluded TEXT NOT NULL DEFAULT '',
  occasion TEXT,  -- Shared by forms of one subject, visit and instrument.
  words TEXT NOT NULL DEFAULT '');
CREATE INDEX forms_by_position ON forms (position);
CREATE INDEX forms_by_stack ON forms (stack);
CREATE INDEX forms_by_occasion ON forms (occasion) WHERE occasion IS NOT NULL;
CREATE INDEX forms_excluded ON forms (excluded) WHERE excluded <> '';
CREATE TABLE vacated (occasion TEXT PRIMARY KEY) WITHOUT ROWID;  -- By forms dropped since the last regrouping.
CREATE TABLE form_contents (form INTEGER PRIMARY KEY REFERENCES forms, machine BLOB NOT NULL, record BLOB);

CREATE TABLE flags (
  place TEXT PRIMARY KEY,  -- In the queue.
  form TEXT NOT NULL, target TEXT NOT NULL, key TEXT NOT NULL, kind TEXT NOT NULL, reason TEXT NOT NULL);
CREATE INDEX flags_by_form ON flags (form);
CREATE INDEX flags_by_kind ON flags (kind, place);

CREATE TABLE alerts (
  page TEXT PRIMARY KEY,
  subject TEXT NOT NULL, visit TEXT NOT NULL, item TEXT NOT NULL,
  gravity INTEGER NOT NULL, urgent INTEGER NOT NULL, value TEXT, reason TEXT NOT NULL,
  since TEXT NOT NULL,                   -- How the item stands now, if otherwise.
  delivered INTEGER NOT NULL DEFAULT 0,  -- The gravity last passed to the study's command.
  failures INTEGER NOT NULL DEFAULT 0, last_failure TEXT NOT NULL DEFAULT '') WITHOUT ROWID;

CREATE VIEW alert_states AS
  SELECT *, (SELECT min(entry) FROM decisions d WHERE d.page = alerts.page AND target = 'alert'
             AND undone_by = 0 AND CAST(scope AS INTEGER) >= gravity) AS acknowledged
  FROM alerts;
)sql";

constexpr std::array kSteps{kVersion1};

}  // namespace

std::span<const std::string_view> schema_steps() { return kSteps; }

int schema_version(Database& db, const std::filesystem::path& folder,
                   std::span<const std::string_view> steps) {
  if (db.number("PRAGMA application_id") != kApplicationId && db.any("SELECT 1 FROM sqlite_schema")) {
    throw UsageError(
        fmt::format("{}: this is another program's database. Choose another folder with --study.",
                    (folder / kDatabaseName).string()));
  }
  const std::int64_t version = db.number("PRAGMA user_version");
  if (version < 0 || version > std::ssize(steps)) {
    throw UsageError(
        fmt::format("{}: this study is in format version {}, but this formtally knows versions up to {}. "
                    "Upgrade formtally.",
                    folder.string(), version, steps.size()));
  }
  return static_cast<int>(version);
}

void migrate(Database& db, const std::filesystem::path& folder, std::span<const std::string_view> steps) {
  const int found = schema_version(db, folder, steps);
  // With a write-ahead log, readers and a writer never wait for each other.
  if (!db.archived()) db.run_script("PRAGMA journal_mode = WAL");
  if (found == std::ssize(steps)) return;
  Transaction transaction(db, Durability::at_once);
  // Another process may have got there first.
  for (const std::string_view step : steps.subspan(schema_version(db, folder, steps))) {
    db.run_script(std::string(step));
  }
  db.run_script(
      fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", kApplicationId, steps.size()));
  transaction.commit();
}

}  // namespace formtally
