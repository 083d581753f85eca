#include "fields/read_fields.h"

#include <gtest/gtest.h>

#include <map>
#include <opencv2/imgproc.hpp>
#include <utility>

namespace formtally {
namespace {

using Stroke = std::vector<cv::Point2d>;  // In millimetres.
constexpr double kPaperPxPerMm = 8;
constexpr double kRowMm = 4.6;

// Digits one unit tall, standing on the origin. The network has never seen these.
const std::map<char, std::vector<Stroke>> kHand{
    {'0',
     {{{.35, -1},
       {.1, -.8},
       {0, -.45},
       {.08, -.1},
       {.3, 0},
       {.55, -.15},
       {.65, -.55},
       {.55, -.9},
       {.3, -1}}}},
    {'1', {{{.35, -1}, {.22, 0}}}},
    {'2', {{{.03, -.78}, {.2, -.97}, {.45, -.97}, {.57, -.75}, {.4, -.4}, {0, 0}, {.7, -.04}}}},
    {'3', {{{.05, -.9}, {.35, -1}, {.55, -.83}, {.22, -.53}, {.55, -.42}, {.6, -.18}, {.35, 0}, {0, -.08}}}},
    {'4', {{{.12, -1}, {0, -.42}, {.68, -.45}}, {{.55, -1}, {.48, 0}}}},
    {'7', {{{0, -.95}, {.62, -1}, {.25, 0}}, {{.15, -.48}, {.7, -.5}}}}};

class Fields : public testing::Test {
 protected:
  Fields() {
    cv::RNG random(1);
    for (int y = 75; y < 270; y += 7) {
      std::string words(60, ' ');
      for (char& letter : words)
        letter = random.uniform(0, 6) == 0 ? ' ' : static_cast<char>(random.uniform('a', '{'));
      type(words, {15, static_cast<double>(y)});
    }
    for (const FieldPlace& field : page_.fields) {
      const Box& at = field.at;
      type(field.name, {15, at.bottom()});
      const Stroke line{{at.x, at.bottom()}, {at.right(), at.bottom()}};
      const Stroke frame{{at.x, at.bottom()}, {at.x, at.y}, {at.right(), at.y}, {at.right(), at.bottom()}};
      draw(line, 1);
      if (field.kind == FieldKind::checkbox) draw(frame, 1);
    }
    blank_ = paper_.clone();
  }

  void draw(const Stroke& stroke, int thickness = 2, int grey = 0) {
    std::vector<cv::Point> points;
    for (const cv::Point2d& point : stroke) points.emplace_back(point * kPaperPxPerMm);
    cv::polylines(paper_, points, false, grey, thickness, cv::LINE_AA);
  }

  void type(const std::string& text, cv::Point2d at) {
    cv::putText(paper_, text, at * kPaperPxPerMm, cv::FONT_HERSHEY_DUPLEX, 1, 0, 2, cv::LINE_AA);
  }

  // On the line of score `row`; `sink` lets the digits hang through it.
  void write_score(int row, const std::string& digits, double height = 3.5, double sink = -0.5,
                   int grey = 0) {
    cv::Point2d origin(152, 50 + row * kRowMm + sink);
    for (const char digit : digits) {
      for (Stroke stroke : kHand.at(digit)) {
        for (cv::Point2d& point : stroke) point = origin + point * height;
        draw(stroke, 2, grey);
      }
      origin.x += 0.72 * height;
    }
  }

  std::map<std::string, FieldReading> read(double degrees = 1.5) const {
    cv::Mat scan;
    cv::warpAffine(paper_, scan, cv::getRotationMatrix2D({840, 1188}, degrees, 1), paper_.size(),
                   cv::INTER_LINEAR, cv::BORDER_CONSTANT, 255);
    const Reference reference(blank_, page_.width);
    const Fit fit = fit_sheet(Sheet(scan), reference).value();
    std::map<std::string, FieldReading> readings;
    for (const FieldReading& reading : read_fields(fit, added_ink(fit, reference), {.grey = scan}, page_))
      readings[reading.name] = reading;
    return readings;
  }

  cv::Mat paper_{2376, 1680, CV_8U, cv::Scalar(255)};

 private:
  cv::Mat blank_;
  LayoutPage page_{.width = 210,
                   .height = 297,
                   .fields = {{"not_performed", FieldKind::checkbox, {100, 15, 3.2, 3.2}},
                              {"on_visit_date", FieldKind::checkbox, {98, 20, 3.2, 3.2}},
                              {"date", FieldKind::date, {80, 26, 50, 6}},
                              {"comments", FieldKind::text, {80, 35, 100, 6}},
                              {"score_0", FieldKind::number, {150, 50 - kRowMm, 12, kRowMm}},
                              {"score_1", FieldKind::number, {150, 50, 12, kRowMm}},
                              {"score_2", FieldKind::number, {150, 50 + kRowMm, 12, kRowMm}},
                              {"score_3", FieldKind::number, {150, 50 + 2 * kRowMm, 12, kRowMm}}}};
};

TEST_F(Fields, AreEmptyButForSpecks) {
  for (const cv::Point2d speck : {cv::Point2d(99.5, 21.5), {100, 29}, {156, 52}}) draw({speck, speck}, 3);
  const auto readings = read();
  ASSERT_EQ(readings.size(), 8U);
  for (const auto& [name, reading] : readings) {
    EXPECT_FALSE(reading.filled) << name;
    EXPECT_EQ(reading.value.value_or("false"), "false") << name;
  }
  EXPECT_EQ(readings.at("on_visit_date").value, "false");
}

TEST_F(Fields, ATicksTailDoesNotTickTheBoxAbove) {
  draw({{98.4, 21.2}, {99.4, 22.7}, {102.5, 14}});
  auto readings = read();
  EXPECT_EQ(readings["on_visit_date"].value, "true");
  EXPECT_NE(readings["not_performed"].value, "true");
}

TEST_F(Fields, ACircleAroundABoxTicksIt) {
  cv::circle(paper_, cv::Point2d(101.6, 16.4) * kPaperPxPerMm, 24, 0, 2);
  auto readings = read();
  EXPECT_EQ(readings["not_performed"].value, "true");
  EXPECT_EQ(readings["on_visit_date"].value, "false");
}

TEST_F(Fields, ALineThroughTheWholeSectionTicksNothing) {
  draw({{60, 10}, {143, 23}});
  EXPECT_EQ(read()["not_performed"].value, std::nullopt);
}

TEST_F(Fields, TypeIsRead) {
  type("17 Mar 2026", {83, 31});
  type("Came back after lunch", {83, 40});
  auto readings = read();
  EXPECT_EQ(readings["date"].value, "2026-03-17");
  EXPECT_EQ(readings["comments"].value, "Came back after lunch");
}

TEST_F(Fields, TypedInitialsAreRead) {
  type("HE", {83, 40});
  EXPECT_EQ(read()["comments"].value, "HE");
}

TEST_F(Fields, ATiltedStampIsRead) {
  const cv::Mat form = std::exchange(paper_, cv::Mat(paper_.size(), CV_8U, cv::Scalar(255)));
  type("MAR 17 2026", {83, 31});
  cv::warpAffine(paper_, paper_, cv::getRotationMatrix2D({664, 248}, 4, 1), paper_.size(), cv::INTER_LINEAR,
                 cv::BORDER_CONSTANT, 255);
  paper_ = cv::min(paper_, form);
  EXPECT_EQ(read()["date"].value, "2026-03-17");
}

TEST_F(Fields, ADateThatMayBeTwoIsOnlySuggested) {
  type("03/04/2026", {83, 31});
  const FieldReading date = read()["date"];
  EXPECT_EQ(date.value, std::nullopt);
  EXPECT_EQ(date.suggestion, "03/04/2026");
}

TEST_F(Fields, AHandwrittenDateIsLeftToKey) {
  cv::RNG random(2);
  cv::Point2d at(83, 31);
  for (const char letter : std::string("17-Mar-2026")) {
    type({letter}, at + cv::Point2d(0, random.uniform(-0.5, 0.5)));
    at.x += 3;
  }
  const FieldReading date = read()["date"];
  EXPECT_TRUE(date.filled);
  EXPECT_EQ(date.value, std::nullopt);
}

TEST_F(Fields, ScoresAreReadThoughTheyTouchTheirLinesAndEachOther) {
  write_score(0, "3", 4.4, 0.5);
  write_score(1, "0", 4.4, 0.3);
  write_score(2, "4", 4.4, 0.3);
  write_score(3, "24", 4, -0.4);
  auto readings = read();
  EXPECT_EQ(readings["score_0"].value, "3");
  EXPECT_EQ(readings["score_1"].value, "0");
  EXPECT_EQ(readings["score_2"].value, "4");
  EXPECT_EQ(readings["score_3"].value, "24");
}

TEST_F(Fields, ScoresAreReadLargeAndInPencil) {
  write_score(0, "17", 7.5);
  write_score(3, "11", 3.5, -0.5, 150);
  auto readings = read();
  EXPECT_EQ(readings["score_0"].value, "17");
  EXPECT_FALSE(readings["score_1"].filled);
  EXPECT_EQ(readings["score_3"].value, "11");
}

TEST_F(Fields, TwoLikeDigitsThatTouchAreNeverReadAsOne) {
  for (int row = 0; row < 4; ++row) write_score(row, "22", 2.6 + 0.4 * row);
  auto readings = read();
  for (const std::string row : {"0", "1", "2", "3"})
    EXPECT_EQ(readings["score_" + row].value.value_or("22"), "22") << row;
}

TEST_F(Fields, ATwoWithItsFootInTheLineIsNeverASeven) {
  for (int row = 0; row < 4; ++row) write_score(row, "2", 3.6, 0.1 * row - 0.1);
  auto readings = read();
  for (const std::string row : {"0", "1", "2", "3"})
    EXPECT_EQ(readings["score_" + row].value.value_or("2"), "2") << row;
}

TEST_F(Fields, ACancelledScoreGivesNoValue) {
  write_score(1, "23");
  draw({{151.8, 51}, {154.4, 51.5}, {151.8, 52}, {154.4, 52.5}, {151.8, 53}, {154.4, 53.5}, {151.8, 54}});
  const FieldReading score = read()["score_1"];
  EXPECT_TRUE(score.filled);
  EXPECT_EQ(score.value, std::nullopt);
}

}  // namespace
}  // namespace formtally
