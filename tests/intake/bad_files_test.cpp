#include <gmock/gmock.h>
#include <sys/stat.h>

#include <thread>

#include "base/error.h"
#include "intake/clutter.h"
#include "intake/pictures.h"
#include "intake/specimens.h"

namespace formtally {
namespace {

using testing::HasSubstr;
using BadFiles = FileTest;
using Stacks = FileTest;
using Clutter = FileTest;

std::string little_endian(uint32_t value, int bytes) {
  std::string text;
  for (int i = 0; i < bytes; ++i) text += static_cast<char>(value >> 8 * i);
  return text;
}

// A TIFF whose pages all claim this size, and hold no pixels.
std::string hollow_tiff(int pages, uint32_t side, uint32_t last_link = 0) {
  std::string file = "II" + little_endian(42, 2) + little_endian(8, 4);
  for (int page = 1; page <= pages; ++page) {
    file += little_endian(4, 2);
    for (const int tag : {256, 257, 273, 279}) {
      file += little_endian(tag, 2) + little_endian(4, 2) + little_endian(1, 4) +
              little_endian(tag < 273 ? side : 8, 4);
    }
    file += little_endian(page < pages ? file.size() + 4 : last_link, 4);
  }
  return file;
}

TEST_F(BadFiles, AreRefusedWithTheirCause) {
  EXPECT_EQ(only_page("").failure, "the file is empty. Copy or scan it again.");
  EXPECT_THAT(only_page("<html>502 Bad Gateway</html>").failure, HasSubstr("text or a web page"));
  EXPECT_THAT(only_page(std::string(5000, '\0')).failure, HasSubstr("starts with zeros"));
  EXPECT_THAT(only_page("PK\x03\x04 %PDF-1.4").failure, HasSubstr("archive"));
  EXPECT_THAT(only_page(encode_jpeg(test_card()).substr(0, 500)).failure,
              HasSubstr("JPEG data is cut short"));
  EXPECT_THAT(only_page(tool("convert -size 8x8 xc:red xc:blue gif:-")).failure, HasSubstr("several frames"));
  EXPECT_THAT(ScanFile(path("absent")).failure(), HasSubstr("No such file"));
  ASSERT_EQ(::mkfifo(path("pipe").c_str(), 0600), 0);
  EXPECT_THAT(ScanFile(path("pipe")).failure(), HasSubstr("not an ordinary file"));
}

TEST_F(BadFiles, ThatAUserNamedAreAUsageError) {
  const std::string file = put("blank.pdf", "");
  EXPECT_THAT([&] { read_all_pages(file, Detail::full); },
              testing::ThrowsMessage<UsageError>(file + ": the file is empty. Copy or scan it again."));
}

TEST_F(BadFiles, WithAHoleAreNotHalfRead) {
  cv::Mat noise(200, 200, CV_8U);
  cv::RNG(1).fill(noise, cv::RNG::UNIFORM, 0, 256);
  for (std::string bytes :
       {encode_png(noise), encode_jpeg(noise), converted(noise, "-threshold 50% -compress Group4", "tiff"),
        converted(noise, "-compress LZW", "tiff"), converted(noise, "-compress JPEG", "tiff")}) {
    bytes.replace(bytes.size() / 3, bytes.size() / 4, bytes.size() / 4, '\0');
    const Page page = only_page(bytes);
    EXPECT_THAT(page.failure, HasSubstr("damaged"));
    EXPECT_TRUE(page.grey.empty());
  }
}

TEST_F(BadFiles, PastTheLimitsAreRefusedByTheirHeaders) {
  std::string jpeg = encode_jpeg(test_card());
  jpeg.replace(jpeg.find("\xFF\xC0") + 5, 4, "\xEA\x60\xEA\x60");
  for (const std::string& bytes : {jpeg, hollow_tiff(1, 60'000), std::string("P5 60000 60000 255 x")}) {
    EXPECT_THAT(only_page(bytes).failure, HasSubstr("60000 x 60000 pixels, and the limit is 200 million"));
  }
  EXPECT_THAT(only_page(hollow_tiff(kMaxFilePages + 1, 8)).failure,
              HasSubstr("more pages than the limit of 50000"));
}

TEST_F(Stacks, ThatLoopComeToAnEnd) {
  const std::vector<Page> pages = pages_of(hollow_tiff(2, 8, 8));
  ASSERT_EQ(pages.size(), 3U);
  EXPECT_EQ(pages[1].failure, "");
  EXPECT_THAT(pages[2].failure, HasSubstr("any after it are lost"));
}

TEST_F(Stacks, CutAnywhereKeepTheirWholePagesAndReportTheRest) {
  const std::string bytes = stack(3);
  size_t most_kept = 0;
  for (size_t length = 0; length < bytes.size() - 40; length += 7) {
    const std::vector<Page> pages = pages_of(bytes.substr(0, length));
    size_t kept = 0;
    for (const Page& page : pages) {
      if (!page.failure.empty()) continue;
      EXPECT_EQ(difference(page.grey, test_card(page.number - 1)), 0) << length;
      ++kept;
    }
    EXPECT_TRUE(kept == 3 || !pages.back().failure.empty()) << length;
    EXPECT_GE(kept, most_kept) << length;
    most_kept = kept;
  }
  EXPECT_GE(most_kept, 2U);
}

TEST_F(Stacks, KeepTheirPagesKeysWhenTheyGrow) {
  const std::vector<Page> before = pages_of(stack(2));
  const std::vector<Page> after = pages_of(stack(3, "-compress Fax"));
  ASSERT_EQ(after.size(), 3U);
  EXPECT_EQ(before.at(0).key, after[0].key);
  EXPECT_EQ(before.at(1).key, after[1].key);
  EXPECT_NE(after[1].key, after[2].key);
}

TEST_F(Stacks, LeaveOutThumbnails) {
  const std::string file =
      put("pyramid.tif", converted(test_card(), "( +clone -resize 25% ) -compress LZW", "tiff"));
  EXPECT_EQ(ScanFile(file).page_count(), 2);
  tool("tiffset -d 1 -s 254 1 " + file);
  EXPECT_EQ(ScanFile(file).page_count(), 1);
}

TEST_F(Stacks, AreSharedByThreadsAfterTheFileIsGone) {
  const ScanFile file(put("caf\xE9 \xFF.tif", stack(4)));
  std::filesystem::remove(path("caf\xE9 \xFF.tif"));
  const auto read = [&](int step) {
    for (int i = 0; i < 40; ++i)
      EXPECT_EQ(difference(file.page(i * step % 4 + 1).grey, test_card(i * step)), 0);
  };
  const std::jthread other(read, 3);
  read(1);
}

TEST_F(Clutter, IsKnownByNameAndContent) {
  const std::string scan = encode_png(test_card());
  for (const std::string name : {".hidden.png", "._scan.pdf", "~$roster.xlsx", "scan.pdf.part"}) {
    EXPECT_TRUE(is_clutter(put(name, scan))) << name;
  }
  for (const std::string name : {"Thumbs.db", "notes.txt", "README", "scan.xml"}) {
    EXPECT_TRUE(is_clutter(put(name, "BMI and P1 results\n"))) << name;
  }
  for (const std::string name : {"scan.txt", "scan", "scan.dat"})
    EXPECT_FALSE(is_clutter(put(name, scan))) << name;
  for (const std::string name : {"empty.PDF", "scans.zip"}) EXPECT_FALSE(is_clutter(put(name, ""))) << name;
  EXPECT_FALSE(is_clutter(put("scan.001", "\x01\x02 broken")));
  EXPECT_TRUE(is_clutter_folder("share/@eaDir"));
  EXPECT_FALSE(is_clutter_folder("share/box4"));
}

}  // namespace
}  // namespace formtally
