#include "base/files.h"

#include <gmock/gmock.h>

#include "base/error.h"
#include "base/hash.h"

namespace formtally {
namespace {

TEST(Files, WrittenFileIsWholePrivateAndAlone) {
  const TempFolder folder;
  write_file(folder.path() / "a", "old");
  write_file(folder.path() / "a", std::string("n\0w", 3));
  EXPECT_EQ(read_file(folder.path() / "a"), std::string("n\0w", 3));
  EXPECT_EQ(std::filesystem::status(folder.path() / "a").permissions(), std::filesystem::perms(0600));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(Files, ErrorsNameTheFileAndCause) {
  EXPECT_THAT(
      [] { read_file("/no/such"); },
      testing::ThrowsMessage<UsageError>(
          "/no/such: cannot be read: No such file or directory. Check the name and its permissions."));
  EXPECT_THROW(write_file("/no/such/file", "x"), Unfinished);
}

TEST(Hash, IsBlake2b256) {
  EXPECT_EQ(content_hash("abc"), "bddd813c634239723171ef3fee98579b94964e3bb1cb3e427262c8c068d52319");
}

}  // namespace
}  // namespace formtally
