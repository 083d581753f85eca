#include "align/fit.h"

#include <gtest/gtest.h>

#include <opencv2/imgproc.hpp>

#include "specimen/damage.h"
#include "specimen/printing.h"
#include "specimen/scanner.h"

namespace formtally {
namespace {

using specimen::Paper;
using specimen::Scanner;

const specimen::Printing& plain_printing() {
  static const specimen::Printing printing = specimen::typeset("qids-sr16-plain");
  return printing;
}

Reference reference_of(const specimen::Printing& printing, size_t page) {
  return {specimen::print_page(printing, page, 150).image, printing.layout.pages[page].width};
}

Sheet scanned(const Paper& paper, const Scanner& scanner = {}) {
  specimen::Random random(1);
  return Sheet(specimen::scan(paper, scanner, random));
}

// The furthest that the fit puts either end of any option from its true place, in millimetres.
double worst_miss(const Scanner& scanner) {
  static const Reference reference = reference_of(plain_printing(), 0);
  static const Paper paper = specimen::print_page(plain_printing(), 0, 200);
  const Sheet sheet = scanned(paper, scanner);
  const std::optional<Fit> fit = fit_sheet(sheet, reference);
  if (!fit) return INFINITY;
  const auto pixel = [&](double x, double y) { return cv::Point2d(x * sheet.ink.cols, y * sheet.ink.rows); };
  const auto truth = [&](Point place) {
    const Point at = specimen::place_on_scan(paper, scanner, place);
    return pixel(at.x, at.y);
  };
  const double px_per_mm = cv::norm(truth({110, 140}) - truth({100, 140})) / 10;
  double worst = 0;
  for (const ItemPlace& item : plain_printing().layout.pages[0].items) {
    for (const OptionPlace& option : item.options) {
      // The far end of a long line has the least print around it to hold the fit.
      for (const Point place :
           {option.at.centre(), Point{option.sentence.right() - 3, option.at.centre().y}}) {
        const cv::Point2f found = fit->mapping.on_scan(place);
        worst = std::max(worst, cv::norm(pixel(found.x, found.y) - truth(place)) / px_per_mm);
      }
    }
  }
  return worst;
}

TEST(Fit, FindsThePageAtAnyTurnAndSkew) {
  for (int turns = 0; turns < 4; ++turns) {
    EXPECT_LT(
        worst_miss({.skew = -15.0 + 10 * turns, .quarter_turns = turns, .bed_width = 280, .bed_height = 330}),
        0.3)
        << turns;
  }
}

TEST(Fit, FollowsAShrunkCopyThatSlippedInTheFeeder) {
  EXPECT_LT(
      worst_miss({.tones = specimen::Tones::bilevel, .skew = 2, .scale = 0.9, .slip = 0.8, .toner = 0.7}),
      0.4);
}

TEST(Fit, FollowsACurledPhotoInShadow) {
  EXPECT_LT(
      worst_miss(
          {.skew = 4, .scale = 0.85, .keystone = 0.08, .curl = 2.5, .shadow = 0.45, .noise = 3, .lid = 70}),
      0.5);
}

TEST(Fit, TellsApartVariantsThatShareTheirWords) {
  const specimen::Printing rush = specimen::typeset("qids-sr16-rush2003");
  const std::vector references{reference_of(rush, 0), reference_of(plain_printing(), 0),
                               reference_of(rush, 1), reference_of(plain_printing(), 1),
                               reference_of(rush, 2)};
  const auto found = [&](const specimen::Printing& printing, size_t page) {
    const auto match =
        identify(scanned(specimen::print_page(printing, page, 150), {.dpi = 150, .skew = 1}), references);
    return match ? static_cast<int>(match->reference) : -1;
  };
  EXPECT_EQ(found(rush, 0), 0);
  EXPECT_EQ(found(plain_printing(), 0), 1);
  EXPECT_EQ(found(plain_printing(), 1), 3);
  EXPECT_EQ(found(rush, 2), 4);
}

TEST(Fit, RefusesARetypedCopyAndOtherSheets) {
  const Reference reference = reference_of(plain_printing(), 0);
  for (const specimen::Printing& other :
       {specimen::typeset("qids-sr16-plain", {.font = "Carlito", .points = 11, .leading = 1.18}),
        specimen::typeset("qids-sr16-plain", {.font = "Liberation Serif"}), specimen::typeset("lookalike"),
        specimen::typeset("letter")}) {
    EXPECT_FALSE(fit_sheet(scanned(specimen::print_page(other, 0, 200)), reference))
        << other.name << other.style.font;
  }
}

TEST(Fit, SurvivesPicturesThatAreNoPage) {
  const Reference reference = reference_of(plain_printing(), 0);
  cv::Mat noise(700, 500, CV_8U);
  cv::RNG(1).fill(noise, cv::RNG::UNIFORM, 0, 256);
  for (const cv::Mat& picture : {noise, cv::Mat(1, 1, CV_8U, 128), cv::Mat(3, 5000, CV_8U, cv::Scalar(255)),
                                 cv::Mat(900, 700, CV_8U, cv::Scalar(0))}) {
    EXPECT_FALSE(fit_sheet(Sheet(picture), reference));
  }
}

TEST(Reference, WithASavedIndexLoadsOnlyForALikeSheet) {
  const Paper paper = specimen::print_page(plain_printing(), 0, 150);
  int loads = 0;
  const auto load = [&] { return ++loads, paper.image; };
  const Reference lazy(load, paper.extent().width, reference_of(plain_printing(), 0).index());
  EXPECT_FALSE(fit_sheet(Sheet(cv::Mat(1650, 1275, CV_8U, cv::Scalar(255))), lazy));
  EXPECT_EQ(loads, 0);
  EXPECT_TRUE(fit_sheet(scanned(paper), lazy));
  EXPECT_EQ(loads, 1);
  EXPECT_EQ(Reference(load, paper.extent().width, "of an older reader").index(), lazy.index());
}

TEST(Sheet, IsBlankDespiteHolesDustStreaksAndShowThrough) {
  const Paper front = specimen::print_page(plain_printing(), 0, 150);
  Paper back{cv::Mat(front.image.size(), CV_8U, cv::Scalar(255)), 150};
  specimen::Random random(2);
  specimen::show_through(back, front, 0.15);
  for (const char* kind : {"holes", "dust", "streak"}) specimen::damage(back, kind, {60, 60, 2, 2}, random);
  EXPECT_TRUE(is_blank(scanned(back, {.dpi = 150, .skew = 1, .noise = 2, .lid = 30})));

  cv::putText(back.image, "please call", {400, 700}, cv::FONT_HERSHEY_SCRIPT_SIMPLEX, 1, 40, 2);
  EXPECT_FALSE(is_blank(scanned(back, {.dpi = 150})));
  EXPECT_FALSE(is_blank(Sheet(cv::Mat(1650, 1275, CV_8U, cv::Scalar(0)))));
}

TEST(Sheet, LosesAScannerStreakButNotWhatCrossesIt) {
  cv::Mat grey(1650, 1275, CV_8U, cv::Scalar(255));
  grey.colRange(300, 302) = 20;
  grey(cv::Rect(280, 800, 40, 3)) = 20;
  const Sheet sheet(grey);
  EXPECT_EQ(sheet.ink.at<uchar>(400, 300), 0);
  EXPECT_GT(sheet.ink.at<uchar>(801, 300), 200);
}

}  // namespace
}  // namespace formtally
