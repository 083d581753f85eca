// The simulator is the yardstick for accuracy, so what it says must be what it draws.

#include <gtest/gtest.h>

#include <opencv2/imgproc.hpp>

#include "base/files.h"
#include "specimen/cases.h"
#include "specimen/damage.h"
#include "specimen/respondent.h"
#include "specimen/scanner.h"

namespace formtally::specimen {
namespace {

int dark_pixels(const cv::Mat& grey) { return cv::countNonZero(grey < 160); }

TEST(Simulator, EveryPrintingHasAllItsOptionsOnThePage) {
  for (uint64_t seed = 0; seed < 20; ++seed) {
    const Printing printing = typeset(variants()[seed % 5], random_style(seed));
    size_t options = 0;
    for (const LayoutPage& page : printing.layout.pages) {
      for (const ItemPlace& item : page.items) {
        options += item.options.size();
        EXPECT_LT(item.options.back().sentence.right(), page.width - 10) << seed;
        EXPECT_LT(item.options.back().sentence.bottom(), page.height - 10) << seed;
      }
    }
    EXPECT_EQ(options, printing.name == "ids-sr30" ? 125U : 64U) << seed;
  }
}

TEST(Simulator, OptionPlacesAreTightAroundTheirInk) {
  const Printing printing = typeset("qids-sr16-plain", random_style(3));
  const Paper paper = print_page(printing, 0, 300);
  for (const OptionPlace& option : printing.layout.pages[0].items[0].options) {
    const cv::Rect around = paper.pixels(option.at.grown(0.7));
    const cv::Rect ink = cv::boundingRect(paper.image(around) < 160) + around.tl();
    EXPECT_LE(cv::norm(ink.tl() - paper.pixels(option.at).tl()), 3);
    EXPECT_LE(cv::norm(ink.br() - paper.pixels(option.at).br()), 3);
  }
}

TEST(Simulator, EachKindOfMarkLeavesInkAtItsOption) {
  const Printing printing = typeset("qids-sr16-epi0905");
  const Paper blank = print_page(printing, 0, 150);
  const ItemPlace& item = printing.layout.pages[0].items[1];
  Random random(1);
  for (const std::string& kind : answer_kinds()) {
    Paper paper = blank.copy();
    const Box mark = draw_mark(paper, kind, item, 2, Hand{}, random);
    EXPECT_GT(dark_pixels(paper.image), dark_pixels(blank.image) + 10) << kind;
    EXPECT_LT(mark.y, item.options[3].at.y) << kind;
    EXPECT_GT(mark.bottom(), item.options[2].at.y) << kind;
  }
}

TEST(Simulator, KnowsWhereAPlaceLandsOnEveryScanner) {
  const Point place{60, 200};
  Paper paper{cv::Mat(1100, 850, CV_8U, cv::Scalar(255)), 100};
  paper.image(paper.pixels(Box{place.x, place.y}.grown(1))) = 0;
  Random random(1);
  for (const std::string& kind : scanner_kinds()) {
    Scanner scanner = fed_anew(scanner_named(kind, random), random);
    scanner.dpi = 100;
    const cv::Mat picture = scan(paper, scanner, random);
    const Point at = place_on_scan(paper, scanner, place);
    EXPECT_LT(picture.at<uchar>(at.y * picture.rows, at.x * picture.cols), 30) << kind;
    EXPECT_GT(picture.at<uchar>(at.y * picture.rows + 12, at.x * picture.cols), 90) << kind;
  }
}

TEST(Simulator, DamageHidesWhatItSaysItHides) {
  const Printing printing = typeset("qids-sr16-plain");
  const Box at = printing.layout.pages[0].items.back().options.back().at;
  Random random(1);
  for (const char* kind : {"sticker", "folded-over", "cut-off"}) {
    Paper paper = print_page(printing, 0, 100);
    EXPECT_GT(damage(paper, kind, at, random).depth(at.centre()), 0) << kind;
    cv::Scalar mean;
    cv::Scalar deviation;
    cv::meanStdDev(paper.image(paper.pixels(at)), mean, deviation);
    EXPECT_EQ(deviation[0], 0) << kind;
  }
}

TEST(Simulator, AnItemWithoutOneAnswerLeavesNoTotal) {
  const Printing printing = typeset("qids-sr16-plain");
  std::vector<Paper> pages;
  for (size_t page = 0; page < printing.pages.size(); ++page) pages.push_back(print_page(printing, page, 50));
  Random random(1);
  EXPECT_EQ(true_total(fill_form(pages, printing, {.severity = 9}, random)), 27);
  const FormTruth doubled = fill_form(pages, printing, {.mishaps = {{"5", "double"}}}, random);
  EXPECT_EQ(doubled.items.at("5").expect, Expect::flag);
  EXPECT_EQ(true_total(doubled), std::nullopt);
}

TEST(Simulator, OneSeedGivesOneCase) {
  const TempFolder folder;
  const auto scans = [&](const std::string& name, uint64_t seed) {
    write_case({.seed = seed,
                .forms = 1,
                .variants = {"qids-sr16-clinic"},
                .scanner = "photocopy",
                .filing = "stack"},
               folder.path() / name);
    return read_file(folder.path() / name / "scans/stack.tif");
  };
  const std::string first = scans("a", 1);
  EXPECT_TRUE(first == scans("b", 1));
  EXPECT_FALSE(first == scans("c", 2));
}

}  // namespace
}  // namespace formtally::specimen
