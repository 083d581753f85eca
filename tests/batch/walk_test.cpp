#include "batch/walk.h"

#include <gmock/gmock.h>

#include <fstream>

#include "base/files.h"

namespace formtally {
namespace {

using testing::ElementsAre;

class Walk : public testing::Test {
 protected:
  std::filesystem::path at(const std::string& name) const { return temp_.path() / name; }

  void make(const std::vector<std::string>& names) const {
    for (const std::string& name : names) {
      std::filesystem::create_directories(at(name).parent_path());
      std::ofstream(at(name)) << "x";
    }
  }

  static std::vector<std::string> names(const Listing& listing) {
    std::vector<std::string> all;
    for (const FoundFile& file : listing.files) all.push_back(file.name());
    for (const Obstacle& obstacle : listing.obstacles) all.push_back("!" + obstacle.where.name());
    return all;
  }

 private:
  TempFolder temp_;
};

TEST_F(Walk, GivesEachFolderWholeAndInNaturalOrder) {
  make({"in/z10.pdf", "in/z2.pdf", "in/box10/a.pdf", "in/box9/a.pdf", "in/a.pdf"});
  EXPECT_THAT(names(walk({at("in")}, {})),
              ElementsAre("in/a.pdf", "in/z2.pdf", "in/z10.pdf", "in/box9/a.pdf", "in/box10/a.pdf"));
}

TEST_F(Walk, ListsAFileOnceHoweverItIsReached) {
  make({"in/box/a.pdf"});
  std::filesystem::create_symlink("in", at("alias"));
  EXPECT_THAT(names(walk({at("in/box/a.pdf"), at("in/box/"), at("alias"), at("in/box/..")}, {})),
              ElementsAre("in/box/a.pdf"));
}

TEST_F(Walk, FollowsLinksOutwardButNotUpwardOrRoundAbout) {
  make({"in/a.pdf", "elsewhere/b.pdf", "private/c.pdf"});
  std::filesystem::create_symlink("../elsewhere", at("in/link"));
  std::filesystem::create_symlink("../in", at("elsewhere/back"));
  std::filesystem::create_symlink("..", at("elsewhere/up"));
  std::filesystem::create_symlink("unmounted", at("in/share"));
  EXPECT_THAT(names(walk({at("in")}, {})), ElementsAre("in/a.pdf", "in/link/b.pdf", "!in/share"));
}

TEST_F(Walk, CountsKnownFilesAndClutter) {
  make({"in/a.pdf", "in/b.pdf", "in/.DS_Store", "in/notes.txt", "in/debug/c.png"});
  const Listing listing =
      walk({at("in")}, {{at("in/debug")}, [](const FoundFile& f) { return f.leaf == "a.pdf"; }});
  EXPECT_THAT(names(listing), ElementsAre("in/b.pdf"));
  EXPECT_EQ(listing.known, 1);
  EXPECT_EQ(listing.clutter, 2);
}

}  // namespace
}  // namespace formtally
