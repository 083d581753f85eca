#include <sys/stat.h>

#include <fstream>
#include <thread>

#include "fixture.h"
#include "study/accounts.h"
#include "study/alerts.h"
#include "study/audit.h"
#include "study/database.h"
#include "study/runs.h"
#include "study/schema.h"

namespace formtally {
namespace {

namespace fs = std::filesystem;

using Store = StudyTest;

// All the permission bits that anything in the folder has.
unsigned widest_mode(const fs::path& folder) {
  fs::perms all = fs::status(folder).permissions();
  for (const auto& entry : fs::recursive_directory_iterator(folder)) all |= entry.status().permissions();
  return static_cast<unsigned>(all) & 0777;
}

TEST_F(Store, IsItsOwnersAloneUnlessItSaysOtherwise) {
  const mode_t mask = ::umask(0);
  scan_form("a.tif");
  study.write("layouts/x/found.png", "picture");
  EXPECT_TRUE(ScanLock::try_take(study));
  EXPECT_EQ(widest_mode(folder), 0700);

  ::umask(077);
  configure("group_access = true");
  scan_form("b.tif");
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    EXPECT_EQ(static_cast<unsigned>(entry.status().permissions()) & 067, 060) << entry.path();
  }
  configure("");
  EXPECT_EQ(widest_mode(folder), 0700);
  permissions(folder / "study.db", fs::perms::others_read, fs::perm_options::add);
  Study::open(folder);
  EXPECT_EQ(widest_mode(folder), 0700);
  ::umask(mask);
}

TEST_F(Store, IsReadWhereNobodyMayWrite) {
  const std::string id = scan_form("a.tif").id;
  study = Study::open_or_create(scratch.path() / "other");
  permissions(folder, fs::perms::owner_write, fs::perm_options::remove);
  Study archive = Study::open(folder);
  EXPECT_EQ(count_forms(archive), 1);
  EXPECT_THROW(decide(archive, id, {Target::item, "1", {"2"}}, by), Unfinished);
  EXPECT_THAT(verify_study(folder).damage, IsEmpty());
  EXPECT_FALSE(exists(folder / "study.db-shm"));
  permissions(folder, fs::perms::owner_write, fs::perm_options::add);
}

TEST_F(Store, IsNotMadeByOpeningOrUnderFaultySettings) {
  const fs::path other = scratch.path() / "other";
  EXPECT_THAT([&] { Study::open(other); }, ThrowsMessage<UsageError>(HasSubstr("there is no study here")));
  EXPECT_FALSE(exists(other));
  create_directory(other);
  write_file(other / "study.toml", "jobz = 1");
  EXPECT_THROW(Study::open_or_create(other), UsageError);
  EXPECT_FALSE(exists(other / "study.db"));
  EXPECT_THROW(Study::open_or_create(other / "study.toml"), UsageError);
}

TEST_F(Store, LetsOneScanRunAndClearsItsLeftovers) {
  study.write("drafts/left", "half a copy");
  {
    const auto lock = ScanLock::try_take(study);
    EXPECT_TRUE(lock);
    EXPECT_FALSE(ScanLock::try_take(study));
  }
  EXPECT_TRUE(ScanLock::try_take(study));
  EXPECT_TRUE(is_empty(folder / "drafts"));
}

TEST_F(Store, IsReadWhileItIsWritten) {
  const std::string id = scan_form("a.tif").id;
  Study reader = Study::open(folder);
  {
    const Transaction writing(study.db());
    Study newcomer = Study::open(folder);
    EXPECT_EQ(count_forms(newcomer), 1);
  }
  const Snapshot snapshot(reader);
  EXPECT_EQ(count_forms(reader), 1);
  scan_form("b.tif");
  EXPECT_EQ(count_forms(reader), 1);
}

TEST_F(Store, KeepsOneChainUnderWritersThatStartTogether) {
  const fs::path shared = scratch.path() / "shared";
  {
    std::vector<std::jthread> writers;
    for (const char* name : {"a", "b", "c"}) {
      writers.emplace_back([&shared, name] {
        Study own = Study::open_or_create(shared);
        for (int i = 0; i < 5; ++i) add_account(own, {name + std::to_string(i), "hash"}, "manager1");
      });
    }
  }
  const Verification result = verify_study(shared);
  EXPECT_THAT(result.damage, IsEmpty());
  EXPECT_EQ(result.audit_entries, 15);
}

TEST_F(Store, KeepsAccountsAndAuditsThemWithoutTheirHashes) {
  add_account(study, {"manager1", "first"}, "root");
  EXPECT_THROW(add_account(study, {"Manager1", "x"}, "root"), UsageError);
  set_password(study, {"manager1", "second"}, "root");
  EXPECT_EQ(find_account(study, "manager1").value().password_hash, "second");
  EXPECT_EQ(latest_audit_entries(study, 1).at(0).new_value, "password changed");
  remove_account(study, "manager1", "root");
  EXPECT_THAT(list_accounts(study), IsEmpty());
  EXPECT_THROW(remove_account(study, "manager1", "root"), UsageError);
}

TEST_F(Store, AFullDiskLosesOnlyTheUnfinishedStep) {
  scan_form("a.tif");
  study.db().run_script("PRAGMA max_page_count = 1");
  EXPECT_THAT([&] { put_note(study, "big", std::string(100'000, 'x')); },
              ThrowsMessage<Unfinished>(HasSubstr("Free some space")));
  study.db().run_script("PRAGMA max_page_count = 100000");
  EXPECT_FALSE(find_note(study, "big"));
  put_note(study, "small", std::string("a\0b", 3));
  EXPECT_EQ(find_note(study, "small"), std::string("a\0b", 3));
  EXPECT_EQ(count_forms(study), 1);
}

TEST_F(Store, MigratesWholeOrNotAtAllAndRefusesANewerFormat) {
  damaged = true;
  std::vector<std::string_view> steps(schema_steps().begin(), schema_steps().end());
  steps.insert(steps.end(), {"CREATE TABLE later (x)", "NOT SQL"});
  EXPECT_THROW(migrate(study.db(), folder, steps), Unfinished);
  EXPECT_EQ(schema_version(study.db(), folder), schema_steps().size());
  steps.pop_back();
  migrate(study.db(), folder, steps);
  EXPECT_EQ(schema_version(study.db(), folder, steps), steps.size());
  EXPECT_THAT([&] { Study::open(folder); }, ThrowsMessage<UsageError>(HasSubstr("Upgrade formtally")));
}

class Tampering : public StudyTest {
 protected:
  Tampering() {
    damaged = true;
    id = scan_form("a.tif").id;
    for (const char* value : {"1", "2", "3"}) head = set_item(id, "5", {value}).hash;
  }

  std::string found_after(const std::string& sql) {
    study.db().run_script(sql);
    return testing::PrintToString(verify_study(folder, head).damage);
  }

  std::string id;
  std::string head;
};

TEST_F(Tampering, NothingIsFoundInASoundStudy) {
  EXPECT_THAT(verify_study(folder, head), testing::FieldsAre(1, 1, 3, head, IsEmpty()));
}

TEST_F(Tampering, AChangedOrMissingOriginalIsFound) {
  const fs::path original = fs::directory_iterator(folder / "originals")->path();
  std::fstream(original) << "X";
  EXPECT_THAT(found_after(""), HasSubstr("original of a.tif has been changed"));
  fs::remove(original);
  EXPECT_THAT(found_after(""), HasSubstr("original of a.tif is missing"));
}

TEST_F(Tampering, ChangesToTheTrailAndToResultsAreFound) {
  EXPECT_THAT(found_after("UPDATE forms SET total = 1"),
              HasSubstr("is not what its readings and decisions give"));
  EXPECT_THAT(found_after("UPDATE audit SET who = 'manager2' WHERE number = 2"),
              HasSubstr("changed at entry 2"));
  EXPECT_THAT(found_after("UPDATE decisions SET value = '[]' WHERE entry = 1"),
              HasSubstr("in force at entry 1"));
  EXPECT_THAT(found_after("UPDATE decisions SET undone_by = 9 WHERE entry = 3"),
              HasSubstr("in force at entry 3"));
  EXPECT_THAT(found_after("DELETE FROM audit WHERE number = 2"), HasSubstr("lost entries before entry 3"));
  EXPECT_THAT(found_after("UPDATE layout_pictures SET picture = 'x'"),
              HasSubstr("Layout synthetic has been changed"));
  EXPECT_THAT(found_after("DELETE FROM readings"), HasSubstr("lost pages of a.tif"));
  EXPECT_THAT(found_after("DELETE FROM forms"), HasSubstr("lost form " + id));
}

TEST_F(Tampering, ATrailCutShortIsFoundEvenAfterMoreDecisions) {
  EXPECT_THAT(found_after("DELETE FROM audit WHERE number = 3; DELETE FROM decisions WHERE entry = 3"),
              HasSubstr("it has 2 of 3 entries"));
  set_item(id, "5", {"0"});
  EXPECT_THAT(found_after(""), HasSubstr("lost entries before entry 4"));
}

TEST_F(Tampering, ATrailCutShortWithCareIsFoundByItsNotedHead) {
  EXPECT_THAT(
      found_after("DELETE FROM audit; DELETE FROM decisions; DELETE FROM meta WHERE key LIKE 'audit%'"),
      HasSubstr("has no entry with the hash " + head));
}

TEST_F(Tampering, ADamagedEmptiedOrLostDatabaseIsFoundAndNotMadeAfresh) {
  study = Study::open_or_create(scratch.path() / "other");
  const fs::path file = folder / "study.db";
  const std::string sound = read_file(file);
  std::string overwritten = sound;
  overwritten.replace(sound.size() / 2, 20'000, 20'000, 'x');
  for (const std::string& bytes :
       {overwritten, sound.substr(0, 9000), std::string("not a database"), std::string()}) {
    write_file(file, bytes);
    EXPECT_THAT(verify_study(folder).damage, testing::Not(IsEmpty())) << bytes.size();
  }
  fs::remove(file);
  EXPECT_THAT(verify_study(folder).damage, ElementsAre(HasSubstr("missing or empty")));
  EXPECT_THROW(Study::open_or_create(folder), Unfinished);
}

}  // namespace
}  // namespace formtally
