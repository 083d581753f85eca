#include <gmock/gmock.h>

#include <opencv2/imgproc.hpp>

#include "intake/pictures.h"
#include "intake/specimens.h"

namespace formtally {
namespace {

struct Saving {
  std::string format;
  std::string options;
};

void PrintTo(const Saving& saving, std::ostream* out) { *out << saving.format << " " << saving.options; }

// Black ink on transparent black: only the alpha channel shows the page.
const std::string kInkAsAlpha = "-negate -alpha copy -channel RGB -evaluate set 0 +channel ";

const std::vector<Saving> kSavings{
    {"png", "-monochrome"},
    {"png8", ""},
    {"png48", "-interlace PNG"},
    {"png32", kInkAsAlpha},
    {"png8", kInkAsAlpha},
    {"png", kInkAsAlpha + "-define png:color-type=4 -define png:bit-depth=16"},
    {"png", "-define png:color-type=0 -define png:bit-depth=2"},
    {"jpeg", ""},
    {"jpeg", "-type TrueColor -interlace JPEG"},
    {"jpeg", "-colorspace CMYK"},
    {"tiff", "-compress Group4"},
    {"tiff", "-compress Fax -define tiff:fill-order=lsb"},
    {"tiff", "-monochrome -depth 1 -compress RLE -define tiff:rows-per-strip=7"},
    {"tiff", "-monochrome -depth 1 -compress LZW -define tiff:tile-geometry=32x48"},
    {"tiff64", "-compress Zip -define tiff:endian=msb -depth 16"},
    {"tiff", "-depth 4 -compress None"},
    {"tiff", "-depth 12 -type TrueColor"},
    {"tiff", "-depth 32 -define quantum:format=floating-point -compress Zip"},
    {"tiff", "-type TrueColor -interlace Plane -depth 16 -compress LZW"},
    {"tiff", "-type Palette -compress LZW"},
    {"tiff", "-colorspace CMYK -depth 16"},
    {"tiff", "-colorspace sRGB -type TrueColor -colorspace Lab -depth 8"},
    {"tiff", "-type TrueColor -colorspace YCbCr -depth 8 -compress LZW"},
    {"tiff", "-type TrueColor -depth 8 -compress JPEG -define tiff:tile-geometry=64x64"},
    {"tiff", kInkAsAlpha + "-type TrueColorAlpha -define tiff:alpha=associated"},
    {"tiff", kInkAsAlpha + "-type GrayscaleAlpha -depth 16 -define tiff:alpha=unassociated"},
    {"webp", ""},
    {"webp", kInkAsAlpha + "-define webp:lossless=true"},
    {"heic", "-type TrueColor"},
    {"avif", "-type TrueColor"},
    {"jp2", ""},
    {"j2k", "-type TrueColor"},
    {"gif", "-interlace GIF"},
    {"gif", kInkAsAlpha},
    {"bmp3", "-monochrome"},
    {"bmp2", "-type TrueColor"},
    {"bmp3", "-type Palette -compress RLE"},
    {"bmp", "-type TrueColor -define bmp:subtype=RGB565"},
    {"bmp", kInkAsAlpha + "-type TrueColorAlpha"},
    {"pbm", ""},
    {"pbm", "-compress None"},
    {"pgm", "-depth 16"},
    {"ppm", "-compress None"}};

class SavedAs : public FileTest, public testing::WithParamInterface<Saving> {};

TEST_P(SavedAs, ShowsTheSamePageAndIsRefusedWhenCutShort) {
  const std::string bytes = converted(test_card(), GetParam().options, GetParam().format);
  const Page page = only_page(bytes);
  EXPECT_EQ(page.failure, "");
  // HEIC pads a picture to an even size, and video range leaves white a little grey.
  const bool video = GetParam().format == "heic" || GetParam().format == "avif";
  const cv::Rect shared = video ? cv::Rect(0, 0, 122, 160) : cv::Rect({}, test_card().size());
  EXPECT_LT(difference(video && !page.grey.empty() ? page.grey(shared) : page.grey, test_card()(shared)),
            2.5);

  for (const Page& part : pages_of(bytes.substr(0, bytes.size() * 7 / 10))) {
    EXPECT_TRUE(part.grey.empty() ? !part.failure.empty() : difference(part.grey, page.grey) == 0);
  }
}

INSTANTIATE_TEST_SUITE_P(Formats, SavedAs, testing::ValuesIn(kSavings));

using Pictures = FileTest;

TEST_F(Pictures, FollowEveryOrientationTag) {
  const std::vector<std::string> names{"top-right", "bottom-right", "bottom-left", "left-top",
                                       "right-top", "right-bottom", "left-bottom"};
  const std::string jpeg = encode_jpeg(test_card(), 100);
  for (size_t i = 0; i < names.size(); ++i) {
    const std::string tiff = converted(test_card(), "-orient " + names[i], "tiff");
    const cv::Mat wanted = decode_picture(tool("convert tiff:- -auto-orient png:-", tiff));
    EXPECT_EQ(difference(only_page(tiff).grey, wanted), 0) << names[i];

    std::string exif(
        "\xFF\xE1\0\x1E"
        "Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0?\0\0",
        32);
    exif[29] = static_cast<char>(i + 2);
    EXPECT_LT(difference(only_page(jpeg.substr(0, 2) + exif + jpeg.substr(2)).grey, wanted), 1) << names[i];
  }
}

TEST_F(Pictures, AreReducedByWholeFactorsUnderOneKey) {
  cv::Mat sheet(3300, 2550, CV_8U, cv::Scalar(255));
  sheet({101, 100, 200, 200}) = 0;
  cv::Mat half;
  cv::resize(sheet, half, {}, 0.5, 0.5, cv::INTER_AREA);
  const std::string bilevel = converted(sheet, "-units PixelsPerInch -density 300 -compress Group4", "tiff");
  for (const std::string& bytes : {encode_png(sheet, 300), encode_jpeg(sheet, 95, 300), bilevel}) {
    const Page reading = only_page(bytes);
    const Page full = only_page(bytes, Detail::full);
    EXPECT_LT(difference(reading.grey, half), 0.01);
    EXPECT_LT(difference(full.grey, sheet), 0.01);
    EXPECT_NEAR(reading.grey.at<uchar>(75, 50), 128, 3);
    EXPECT_EQ(reading.dpi, 150);
    EXPECT_EQ(full.dpi, 300);
    EXPECT_EQ(reading.key, full.key);
  }
}

TEST_F(Pictures, GiveOnlyABelievableDpi) {
  const cv::Mat sheet(1100, 850, CV_8U, cv::Scalar(255));
  EXPECT_EQ(only_page(encode_png(sheet, 100)).dpi, 100);
  for (const double dpi : {0, 72, 96, 600})
    EXPECT_EQ(only_page(encode_png(sheet, dpi)).dpi, std::nullopt) << dpi;
}

TEST_F(Pictures, GetSquarePixelsUnlessTheTagsAreAbsurd) {
  cv::Mat squat;
  cv::resize(test_card(), squat, {}, 1, 0.5, cv::INTER_AREA);
  for (const std::string format : {"tiff", "png", "jpeg"}) {
    EXPECT_LT(difference(only_page(converted(squat, "-units PixelsPerInch -density 200x100", format)).grey,
                         test_card()),
              4)
        << format;
  }
  EXPECT_EQ(difference(only_page(converted(test_card(), "-density 300x72", "tiff")).grey, test_card()), 0);
}

TEST_F(Pictures, AreSmoothedWhenDithered) {
  cv::Mat shaded(400, 300, CV_8U, cv::Scalar(225));
  shaded({100, 100, 100, 100}) = 150;
  for (const std::string dither :
       {"-dither FloydSteinberg -remap pattern:gray50", "-ordered-dither o8x8", "-ordered-dither h6x6a"}) {
    const Page page = only_page(converted(shaded, dither + " -compress Group4", "tiff"));
    EXPECT_LT(difference(page.grey, shaded), 25) << dither;
  }
}

TEST_F(Pictures, KeepTheLuminanceOfColours) {
  const cv::Mat yellow(32, 32, CV_8UC3, cv::Scalar(120, 240, 250));
  for (const std::string format : {"png", "jpeg", "bmp", "gif", "tiff"}) {
    EXPECT_NEAR(cv::mean(only_page(converted(yellow, "", format)).grey)[0], 229, 2) << format;
  }
  EXPECT_NEAR(cv::mean(decode_picture(encode_jpeg(yellow)))[0], 229, 2);
}

TEST_F(Pictures, OfOurOwnComeBackExactly) {
  const cv::Mat part = test_card()({3, 5, 70, 90});
  EXPECT_EQ(difference(decode_picture(encode_png(part)), part), 0);
  EXPECT_THROW(decode_picture("no picture"), std::runtime_error);
  EXPECT_THROW(encode_png(cv::Mat()), std::invalid_argument);
}

}  // namespace
}  // namespace formtally
