#include <gmock/gmock.h>

#include "identity/cover_code.h"
#include "stickers/stuck_page.h"

namespace formtally {
namespace {

using testing::UnorderedElementsAre;
using ZXing::BarcodeFormat;

const specimen::Scanner kOfficeScanner{
    .dpi = 200, .tones = specimen::Tones::bilevel, .skew = 2, .quarter_turns = 1};

std::vector<std::string> subjects_in(const Stickers& stickers) {
  std::vector<std::string> subjects;
  subjects.reserve(stickers.sightings.size());
  for (const Sighting& seen : stickers.sightings) subjects.push_back(seen.subject);
  return subjects;
}

TEST(Stickers, APageWithoutOneCostsNoSecondLook) {
  const StuckPage::Result read = StuckPage(1).read(kOfficeScanner, IdRules({.id_pattern = "S[0-9]{4}"}));
  EXPECT_FALSE(read.full_scan_used);
  EXPECT_TRUE(read.stickers.places.empty());
}

TEST(Stickers, CodesAreReadAnywhereAndAtAnyAngle) {
  StuckPage page(2);
  page.stick(code_sticker(BarcodeFormat::Code128, "007", 4), {175, 12}, 12);
  page.stick(code_sticker(BarcodeFormat::Code39, "S39", 4), {203, 120}, 90);
  page.stick(code_sticker(BarcodeFormat::QRCode, "S1001_week4", 7), {90, 150}, 40);
  page.stick(code_sticker(BarcodeFormat::DataMatrix, "DM1", 10), {170, 240}, 175);
  EXPECT_THAT(subjects_in(page.read(kOfficeScanner, IdRules({})).stickers),
              UnorderedElementsAre("007", "S39", "S1001_week4", "DM1"));
}

TEST(Stickers, LabelsAreReadAnyWayUp) {
  StuckPage page(3);
  page.stick(text_sticker({"Subject: S1001", "Visit: week4"}, "Liberation Sans", 11), {175, 14}, 6);
  page.stick(text_sticker({"S2345"}, "Liberation Serif", 14), {203, 120}, 90);
  page.stick(text_sticker({"ID S6789"}, "Liberation Mono", 12), {170, 268}, 180);
  page.stick(text_sticker({"BOX 1234"}, "Liberation Sans", 12), {60, 270});
  const Stickers found = page.read(kOfficeScanner, IdRules({.id_pattern = "S[0-9]{4}"})).stickers;
  ASSERT_THAT(subjects_in(found), UnorderedElementsAre("S1001", "S2345", "S6789"));
  EXPECT_EQ(found.sightings[0].visit, "week4");
}

TEST(Stickers, NoneIsTakenForAMark) {
  const PageMarks clean = StuckPage(4).read(kOfficeScanner, IdRules({})).marks;
  StuckPage page(4);
  const auto option = [&](size_t item) { return page.places().items[item].options[2].at.centre(); };
  page.stick(code_sticker(BarcodeFormat::QRCode, "S1001", 8), option(1));
  page.stick(code_sticker(BarcodeFormat::QRCode, "S1001", 6), {option(3).x - 15, option(3).y});
  page.stick(text_sticker({"S1000 000"}, "Liberation Sans", 10), {option(5).x - 16, option(5).y});
  const PageMarks stuck = page.read(kOfficeScanner, IdRules({})).marks;
  EXPECT_EQ(stuck.items[1].view, ItemView::hidden);
  for (const size_t item : {3, 5}) {
    EXPECT_EQ(stuck.items[item].view, ItemView::clear) << item;
    EXPECT_EQ(stuck.items[item].marks.size(), clean.items[item].marks.size()) << item;
  }
}

TEST(Cover, OnlyOurOwnCodeMakesOne) {
  const auto sheet_with = [](const std::string& text) {
    cv::Mat sheet(2200, 1700, CV_8U, 255);
    const cv::Mat code = code_sticker(BarcodeFormat::QRCode, text, 16);
    code.copyTo(sheet(cv::Rect({300, 900}, code.size())));
    return sheet;
  };
  EXPECT_EQ(read_cover(sheet_with(cover_code({IdSource::cover, "S1"}))).value_or(Sighting{}).subject, "S1");
  EXPECT_FALSE(read_cover(sheet_with("S1")));
  EXPECT_FALSE(read_cover(cv::Mat(1, 5000, CV_8U, 255)));
}

}  // namespace
}  // namespace formtally
