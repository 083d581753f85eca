#include <gmock/gmock.h>

#include <opencv2/imgproc.hpp>

#include "learn/learn.h"
#include "specimen/respondent.h"
#include "specimen/scanner.h"

// Simulated printings go through OCR, and what is found is held against where the typesetter put it.

namespace formtally {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const Catalog& all_templates() {
  static const Catalog catalog = Catalog::load();
  return catalog;
}

// A printing, scanned and read.
struct ReadSpecimen {
  specimen::Printing truth;
  specimen::Scanner scanner{.dpi = 200};
  std::vector<specimen::Paper> papers;
  std::vector<cv::Size> sizes;
  std::vector<PrintedPage> pages;

  ReadSpecimen(const std::string& name, const specimen::Style& style)
      : truth(specimen::typeset(name, style)) {
    for (size_t i = 0; i < truth.pages.size(); ++i) papers.push_back(specimen::print_page(truth, i, 200));
    sizes.resize(papers.size());
    pages.resize(papers.size());
  }

  void read_page(size_t i) {
    specimen::Random random(i);
    const cv::Mat scan = specimen::scan(papers[i], scanner, random);
    sizes[i] = scan.size();
    pages[i] = read_printed_page(scan, scanner.dpi);
  }

  ReadSpecimen& read() {
    for (size_t i = 0; i < papers.size(); ++i) read_page(i);
    return *this;
  }

  // Prints the first page again with its text changed.
  void retype(const std::function<void(std::vector<specimen::Print>&)>& change) {
    change(truth.pages[0]);
    papers[0] = specimen::print_page(truth, 0, 200);
    read_page(0);
  }

  double distance(size_t page, Point true_place, Point found) const {
    const Point on_scan = specimen::place_on_scan(papers[page], scanner, true_place);
    const cv::Vec2d there = pages[page].from_scan *
                            cv::Vec3d(on_scan.x * sizes[page].width, on_scan.y * sizes[page].height, 1) *
                            (kMmPerInch / kLayoutDpi);
    return std::hypot(there[0] - found.x, there[1] - found.y);
  }
};

void expect_item_in_place(const ReadSpecimen& read, size_t page, const ItemPlace& truth,
                          const ItemPlace& found) {
  SCOPED_TRACE("item " + truth.id);
  EXPECT_EQ(found.id, truth.id);
  EXPECT_EQ(found.doubt, "");
  ASSERT_EQ(found.options.size(), truth.options.size());
  for (size_t i = 0; i < truth.options.size(); ++i) {
    EXPECT_EQ(found.options[i].value, truth.options[i].value);
    EXPECT_LT(read.distance(page, truth.options[i].at.centre(), found.options[i].at.centre()), 0.7);
    EXPECT_LT(read.distance(page, truth.options[i].sentence.centre(), found.options[i].sentence.centre()),
              2.5);
  }
}

void expect_all_in_place(const ReadSpecimen& read, const Printing& printing) {
  ASSERT_THAT(printing.problems, IsEmpty());
  EXPECT_EQ(printing.layout.template_id, read.truth.layout.template_id);
  EXPECT_EQ(printing.layout.marking, read.truth.layout.marking);
  ASSERT_EQ(printing.layout.pages.size(), read.truth.layout.pages.size());
  for (size_t page = 0; page < read.pages.size(); ++page) {
    const LayoutPage& truth = read.truth.layout.pages[page];
    const LayoutPage& found = printing.layout.pages[page];
    ASSERT_EQ(found.items.size(), truth.items.size());
    ASSERT_EQ(found.fields.size(), truth.fields.size());
    for (size_t i = 0; i < truth.items.size(); ++i)
      expect_item_in_place(read, page, truth.items[i], found.items[i]);
    for (size_t i = 0; i < truth.fields.size(); ++i) {
      const auto foot = [](const Box& box) { return Point{box.centre().x, box.bottom()}; };
      EXPECT_EQ(found.fields[i].name, truth.fields[i].name);
      EXPECT_LT(read.distance(page, foot(truth.fields[i].at), foot(found.fields[i].at)), 1);
    }
  }
}

const ReadSpecimen& plain_blank() {
  static const ReadSpecimen read =
      ReadSpecimen("qids-sr16-plain", {.usual_breaks = false, .split_items = true}).read();
  return read;
}

// The digit of an option on the first page.
specimen::Print& digit_of(std::vector<specimen::Print>& prints, size_t item, size_t option) {
  const Box at = plain_blank().truth.layout.pages[0].items[item].options[option].at;
  return *std::ranges::find_if(prints, [&](const specimen::Print& print) {
    return at.grown(1).contains({print.box.x, print.box.y});
  });
}

TEST(Assemble, PlacesEveryOptionAndFieldOfABlank) {
  expect_all_in_place(plain_blank(), assemble(plain_blank().pages, all_templates()));
}

TEST(Assemble, ReadsShadedHeadingsInAShadow) {
  ReadSpecimen read("qids-sr16-rush2003", {.shaded_headings = true});
  read.scanner = {.dpi = 200, .shadow = 0.5, .noise = 3, .paper_white = 190};
  read.read_page(2);
  EXPECT_THAT(claim_of(read.pages[2], all_templates()).items, ElementsAre("13", "14", "15", "16"));
}

TEST(Assemble, TakesPagesInAnyOrderAndLeavesOutBlankBacks) {
  std::vector<PrintedPage> pages(plain_blank().pages.rbegin(), plain_blank().pages.rend());
  pages.insert(pages.begin() + 1, read_printed_page(cv::Mat(1100, 850, CV_8U, 250), 0));
  const Printing printing = assemble(pages, all_templates());
  expect_all_in_place(plain_blank(), printing);
  EXPECT_EQ(printing.sources.back(), 0);
}

TEST(Assemble, ReadsASkewedSidewaysPhotocopyWithBoxesAndItemsSideBySide) {
  ReadSpecimen read("qids-sr16-epi0905", {.font = "Liberation Serif", .framed = true, .usual_breaks = false});
  read.scanner = {.dpi = 200,
                  .tones = specimen::Tones::bilevel,
                  .skew = 6,
                  .quarter_turns = 3,
                  .scale = 0.9,
                  .toner = 0.4};
  expect_all_in_place(read, assemble(read.read().pages, all_templates()));
}

TEST(Assemble, ReadsTwoShadedColumnsWithTickLinesUnderTheGeneralTemplate) {
  ReadSpecimen read(
      "qids-tick-lines",
      {.points = 9, .columns = 2, .shaded_headings = true, .usual_breaks = false, .split_items = true});
  const Printing printing = assemble(read.read().pages, all_templates());
  EXPECT_EQ(printing.layout.template_id, "qids-sr16-general");
  expect_all_in_place(read, printing);
}

TEST(Assemble, RefusesALostOrRepeatedPageButLearnsWithoutOne) {
  const PrintedPage& first = plain_blank().pages[0];
  EXPECT_THAT(assemble({first}, all_templates()).problems,
              testing::Contains(HasSubstr("and 16 were not found")));
  EXPECT_THAT(assemble({first, first}, all_templates()).problems,
              testing::Contains(HasSubstr("Item 1 is there twice")));
  const Printing learned = assemble({first}, all_templates(), {.lenient = true});
  EXPECT_THAT(learned.problems, IsEmpty());
  EXPECT_EQ(learned.layout.pages.size(), 1);
}

TEST(Assemble, RefusesOrDoubtsDigitsThatAreOutOfOrderOrMissing) {
  ReadSpecimen read = plain_blank();
  read.retype([](std::vector<specimen::Print>& prints) {
    std::swap(digit_of(prints, 1, 1).text, digit_of(prints, 1, 2).text);
    digit_of(prints, 4, 3).text.clear();
  });
  EXPECT_THAT(
      assemble(read.pages, all_templates()).problems,
      ElementsAre("Item 2 should have the 4 options 0, 1, 2 and 3, but what was found reads 0, 2, 1 and 3.",
                  HasSubstr("Item 5 ")));
  const Printing learned = assemble(read.pages, all_templates(), {.lenient = true});
  EXPECT_THAT(learned.problems, IsEmpty());
  for (const ItemPlace& item : learned.layout.pages.at(0).items)
    EXPECT_EQ(item.doubt.empty(), item.id != "2" && item.id != "5") << item.id;
}

TEST(Assemble, TakesNoDigitInAFooterForAnOptionThatIsTornOff) {
  ReadSpecimen read("qids-sr16-plain", {.page_height = 200, .usual_breaks = false});
  const ItemPlace item = read.truth.layout.pages[0].items.back();
  const Box lost = item.options[3].at;
  read.retype([&](std::vector<specimen::Print>& prints) {
    std::erase_if(prints, [&](const specimen::Print& print) { return print.box.y > lost.y; });
    prints.push_back({.box = {lost.x - 5.9, lost.bottom() + 3},
                      .text = "1233456 is the number of this sheet.",
                      .points = 10});
  });
  const Printing learned = assemble({read.pages[0]}, all_templates(), {.lenient = true});
  EXPECT_NE(learned.layout.pages.at(0).items.back().doubt, "");
}

TEST(Assemble, PlacesCircledDigitsButTakesNoFilledFormForABlank) {
  ReadSpecimen read = plain_blank();
  specimen::Paper& paper = read.papers[0] = read.papers[0].copy();
  size_t chosen = 0;
  for (const ItemPlace& item : read.truth.layout.pages[0].items) {
    // So tight that it runs into the digit.
    const Point centre = item.options[chosen++ % item.options.size()].at.centre();
    cv::circle(paper.image, cv::Point2d(centre.x - 1.3, centre.y) * paper.px_per_mm(),
               int(2.1 * paper.px_per_mm()), 40, 3, cv::LINE_AA);
  }
  read.read_page(0);
  expect_all_in_place(read, assemble(read.pages, all_templates(), {.lenient = true}));
  EXPECT_THAT(assemble(read.pages, all_templates()).problems,
              testing::Contains(HasSubstr("seems to be filled in")));
}

TEST(Assemble, PlacesDigitsThatAPenHasFilledIn) {
  ReadSpecimen read = plain_blank();
  specimen::Paper& paper = read.papers[0] = read.papers[0].copy();
  size_t chosen = 2;
  for (const ItemPlace& item : read.truth.layout.pages[0].items)
    paper.image(paper.pixels(item.options[chosen++ % item.options.size()].at.grown(0.1))) = 40;
  read.read_page(0);
  expect_all_in_place(read, assemble(read.pages, all_templates(), {.lenient = true}));
}

TEST(Assemble, LeavesAQuestionnaireOfTheSameShapeUnrecognised) {
  ReadSpecimen read("lookalike", {.usual_breaks = false});
  EXPECT_THAT(assemble(read.read().pages, all_templates(), {.lenient = true}).problems,
              testing::Not(IsEmpty()));
}

}  // namespace
}  // namespace formtally
