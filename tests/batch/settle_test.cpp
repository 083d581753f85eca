#include "batch/settle.h"

#include <fcntl.h>
#include <gtest/gtest.h>

#include "base/files.h"

namespace formtally {
namespace {

FileLook on_a_share(std::int64_t size, std::int64_t modified = 0) { return {.stamp = {size, modified}}; }

TEST(Settling, AnOldLocalFileNeedsNoSecondLook) {
  EXPECT_TRUE(Settling(2).has_settled("a", {.age = 2.5}, 0));
  EXPECT_FALSE(Settling(2).has_settled("a", {.age = 1.5}, 0));
}

TEST(Settling, AFileOnAShareIsWatchedWhateverItsDate) {
  Settling settling(2);
  EXPECT_FALSE(settling.has_settled("a", on_a_share(10), 100));
  EXPECT_FALSE(settling.has_settled("a", on_a_share(10), 101.9));
  EXPECT_TRUE(settling.has_settled("a", on_a_share(10), 102));
}

TEST(Settling, AnyChangeStartsTheWaitAgain) {
  Settling settling(2);
  EXPECT_FALSE(settling.has_settled("a", on_a_share(10), 0));
  EXPECT_FALSE(settling.has_settled("a", on_a_share(20), 5));
  EXPECT_FALSE(settling.has_settled("a", on_a_share(20, 1), 10));  // Space set aside is being filled.
  EXPECT_TRUE(settling.has_settled("a", on_a_share(20, 1), 12));
}

TEST(Settling, ADateInTheFutureDoesNotHoldAFileBack) {
  Settling settling(2);
  EXPECT_FALSE(settling.has_settled("a", {.age = -3600}, 0));
  EXPECT_TRUE(settling.has_settled("a", {.age = -3598}, 2));
}

TEST(Settling, AnOpenFileIsWaitedForButNotForEver) {
  EXPECT_FALSE(Settling(2).has_settled("a", {.age = 500, .being_written = true}, 0));
  EXPECT_TRUE(Settling(2).has_settled("a", {.age = 700, .being_written = true}, 0));
}

TEST(LookAt, SeesAWriterAndAFileThatIsGone) {
  const TempFolder folder;
  const std::filesystem::path file = folder.path() / "a.pdf";
  EXPECT_FALSE(look_at(file));
  write_file(file, "abc");
  EXPECT_EQ(look_at(file)->stamp.size, 3);
  EXPECT_FALSE(look_at(file)->being_written);
  if (!look_at(file)->age) GTEST_SKIP() << "the temporary folder is not on a local disk";
  const Descriptor writer(::open(file.c_str(), O_WRONLY));
  EXPECT_TRUE(look_at(file)->being_written);
}

}  // namespace
}  // namespace formtally
