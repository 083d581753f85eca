#include "batch/crash_note.h"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>

#include "base/files.h"

namespace formtally {
namespace {

void die_on_second_page(const std::filesystem::path& file, int signal) {
  const rlimit no_core_dump{};
  ::setrlimit(RLIMIT_CORE, &no_core_dump);
  note_crashes_in(file, 0600);
  { const PageAtRisk done("stack 1"); }
  const PageAtRisk reading("stack 2");
  std::raise(signal);
}

TEST(CrashNoteDeathTest, BlamesThePageForACrashButNotForAKill) {
  const TempFolder folder;
  const std::filesystem::path file = folder.path() / "crashed";
  EXPECT_EXIT(die_on_second_page(file, SIGKILL), testing::KilledBySignal(SIGKILL), "");
  EXPECT_THAT(crashed_pages(file), testing::IsEmpty());
  EXPECT_EXIT(die_on_second_page(file, SIGSEGV), testing::KilledBySignal(SIGSEGV), "");
  EXPECT_THAT(crashed_pages(file), testing::ElementsAre("stack 2"));
}

}  // namespace
}  // namespace formtally
