#include <gmock/gmock.h>

#include <opencv2/imgproc.hpp>

#include "intake/pdf_builder.h"
#include "intake/pictures.h"
#include "intake/specimens.h"

namespace formtally {
namespace {

using testing::HasSubstr;

class Pdf : public FileTest {
 protected:
  static std::string card_page(const std::string& content, const std::string& entries = "") {
    PdfBuilder pdf;
    return pdf.add_page(content, "/A " + pdf.add_grey(test_card()), entries).bytes();
  }

  static std::string cards(int count, const std::string& drawn_over = "") {
    PdfBuilder pdf;
    for (int i = 0; i < count; ++i) pdf.add_page(kWholePage + drawn_over, "/A " + pdf.add_grey(test_card(i)));
    return pdf.bytes();
  }

  static std::string image_page(const std::string& entries, const std::string& data) {
    PdfBuilder pdf;
    return pdf.add_page(kWholePage, "/A " + pdf.add_image(test_card().size(), entries, data)).bytes();
  }

  static std::string group4() { return converted(test_card(), "", "group4"); }

  // Checks the page against what Poppler shows of the whole file, and returns whether it was taken
  // without rendering, which leaves it at the test card's size.
  bool expect_as_shown(const std::string& pdf) {
    const Page page = only_page(pdf);
    EXPECT_EQ(page.failure, "");
    if (page.grey.empty()) return false;
    const bool direct = page.grey.total() == test_card().total();
    const cv::Mat shown =
        decode_picture(tool("convert pgm:- png:-", tool("pdftoppm -gray -cropbox -r 288 -", pdf)));
    cv::Mat ours;
    cv::Mat theirs;
    cv::resize(page.grey, ours, shown.size() / 16, 0, 0, cv::INTER_AREA);
    cv::resize(shown, theirs, shown.size() / 16, 0, 0, cv::INTER_AREA);
    EXPECT_NEAR(cv::Size2d(page.grey.size()).aspectRatio(), cv::Size2d(shown.size()).aspectRatio(), 0.01);
    EXPECT_LT(cv::norm(ours, theirs, cv::NORM_INF), 100);
    return direct;
  }
};

TEST_F(Pdf, TakesAPlainImageHoweverItIsTurned) {
  for (const std::string matrix : {"123 0 0 160 0 0", "-123 0 0 160 123 0", "123 0 0 -160 0 160"}) {
    for (const std::string turn : {"0", "90", "-180", "630"}) {
      EXPECT_TRUE(expect_as_shown(card_page(matrix + " cm /A Do", "/Rotate " + turn)))
          << matrix << " " << turn;
    }
  }
  EXPECT_TRUE(expect_as_shown(card_page("0 123 -160 0 160 0 cm /A Do", "/MediaBox [0 0 160 123]")));
  EXPECT_TRUE(expect_as_shown(card_page("0 -123 -160 0 160 123 cm /A Do", "/MediaBox [0 0 160 123]")));
}

TEST_F(Pdf, TakesAPlainImageWithATextLayer) {
  const std::string text = "BT /F 60 Tf 30 20 Td (MM) Tj ET ";
  EXPECT_TRUE(expect_as_shown(card_page(kWholePage + "3 Tr " + text)));
  EXPECT_TRUE(expect_as_shown(card_page(text + "0 0 123 160 re W n " + kWholePage)));
  EXPECT_FALSE(expect_as_shown(card_page(kWholePage + "q 3 Tr Q " + text)));
}

TEST_F(Pdf, DecodesEachCodingOfAPlainImage) {
  const std::string grey = "/ColorSpace /DeviceGray /BitsPerComponent ";
  const std::string fax = " /Filter /CCITTFaxDecode /DecodeParms << /K -1 /Columns 123 ";
  const std::string jpeg = encode_jpeg(test_card());
  const std::vector<std::pair<std::string, std::string>> codings{
      {grey + "1" + fax + ">>", group4()},
      {grey + "1" + fax + "/BlackIs1 true >>", group4()},
      {grey + "1 /Decode [1 0]" + fax + "/BlackIs1 true >>", group4()},
      {"/ImageMask true" + fax + ">>", group4()},
      {"/ColorSpace [/Indexed /DeviceRGB 1 <FFFF80 000040>] /BitsPerComponent 1" + fax + ">>", group4()},
      {grey + "8 /Filter /DCTDecode /Decode [1 0]", jpeg},
      {grey + "8 /Filter [/FlateDecode /DCTDecode]", tool("zlib-flate -compress", jpeg)},
      {grey + "8 /Filter /JPXDecode", converted(test_card(), "", "jp2")},
      {grey + "16 /Filter /FlateDecode",
       tool("zlib-flate -compress", converted(test_card(), "-depth 16", "gray"))},
      {"/ColorSpace /DeviceCMYK /BitsPerComponent 8 /Filter /DCTDecode /Decode [1 0 1 0 1 0 1 0]",
       converted(test_card(), "-colorspace CMYK", "jpeg")}};
  for (const auto& [entries, data] : codings)
    EXPECT_TRUE(expect_as_shown(image_page(entries, data))) << entries;
}

TEST_F(Pdf, TakesAJpegWhoseHeightWasLeftOpen) {
  std::string jpeg = encode_jpeg(test_card());
  jpeg.replace(jpeg.find("\xFF\xC0") + 5, 2, 2, '\0');
  EXPECT_LT(
      difference(
          only_page(image_page("/ColorSpace /DeviceGray /BitsPerComponent 8 /Filter /DCTDecode", jpeg)).grey,
          test_card()),
      1);
  jpeg.insert(jpeg.size() - 2, std::string("\xFF\xDC\0\4\0\xA0", 6));
  EXPECT_LT(difference(only_page(jpeg).grey, test_card()), 1);
}

TEST_F(Pdf, ShowsATickedFormField) {
  PdfBuilder pdf;
  const std::string tick = pdf.add_stream("/Subtype /Form /BBox [0 0 30 30]", "0 0 30 30 re f");
  const std::string field =
      pdf.add("<< /Subtype /Widget /FT /Btn /T (a) /V /A /AS /A /F 4 /Rect [46 5 76 35] /AP << /N << /A " +
              tick + " >> >> >>");
  const cv::Mat grey =
      only_page(
          pdf.add_page(kWholePage, "/A " + pdf.add_grey(test_card()), "/Annots [" + field + "]").bytes())
          .grey;
  EXPECT_LT(grey.at<uchar>(grey.rows * 7 / 8, grey.cols / 2), 50);
}

TEST_F(Pdf, RendersJbig2AndRefusesItCutShort) {
  const auto be32 = [](size_t n) { return std::string{char(n >> 24), char(n >> 16), char(n >> 8), char(n)}; };
  const std::string area = be32(123) + be32(160) + be32(0) + be32(0);
  const std::string page = be32(0) + std::string("\x30\0\x01", 3) + be32(19) + area + std::string(3, '\0');
  const std::string region =
      be32(1) + std::string("\x26\0\x01", 3) + be32(18 + group4().size()) + area + '\0' + '\x01' + group4();
  const std::string entries = "/ColorSpace /DeviceGray /BitsPerComponent 1 /Filter /JBIG2Decode";
  EXPECT_FALSE(expect_as_shown(image_page(entries, page + region)));
  EXPECT_LT(cv::mean(only_page(image_page(entries, page + region)).grey)[0], 220);
  EXPECT_THAT(only_page(image_page(entries, page + region.substr(0, region.size() - 50))).failure,
              HasSubstr("damaged"));
}

TEST_F(Pdf, RendersWhatIsNotPlain) {
  for (const std::string& content :
       {kWholePage + "90 10 20 20 re f", "0 0 60 160 re W n " + kWholePage,
        std::string("110 20 -20 140 20 0 cm /A Do"), std::string("60 0 0 80 0 0 cm /A Do"),
        kWholePage + "20 0 0 20 90 10 cm BI /W 1 /H 1 /BPC 8 /CS /G ID \x01 EI"}) {
    EXPECT_FALSE(expect_as_shown(card_page(content))) << content;
  }
  EXPECT_FALSE(expect_as_shown(card_page(kWholePage, "/CropBox [0 60 100 160]")));
}

TEST_F(Pdf, ShowsMarksDrawnAsAnnotations) {
  const std::string ink =
      "/Annots [<< /Subtype /Ink /Rect [0 0 123 40] /C [0 0 0] /BS << /W 12 >> /InkList [[30 20 110 20]] >>]";
  EXPECT_FALSE(expect_as_shown(card_page(kWholePage, ink)));
  const cv::Mat grey = only_page(card_page(kWholePage, ink)).grey;
  EXPECT_LT(grey.at<uchar>(grey.rows * 7 / 8, grey.cols / 2), 50);
  EXPECT_TRUE(expect_as_shown(
      card_page(kWholePage, "/Annots [<< /Subtype /Link /Border [0 0 0] /Rect [0 0 9 9] >>]")));
}

TEST_F(Pdf, RendersStripsAndMaskedLayers) {
  PdfBuilder strips;
  const std::string halves = "/A " + strips.add_grey(test_card().rowRange(0, 80)) + " /B " +
                             strips.add_grey(test_card().rowRange(80, 160));
  EXPECT_FALSE(
      expect_as_shown(strips.add_page("123 0 0 80 0 0 cm /B Do 1 0 0 1 0 1 cm /A Do", halves).bytes()));
  PdfBuilder layers;
  const std::string ink =
      layers.add_grey(cv::Mat::zeros(160, 123, CV_8U), "/SMask " + layers.add_grey(~test_card()));
  EXPECT_FALSE(expect_as_shown(layers.add_page(kWholePage, "/A " + ink).bytes()));
}

TEST_F(Pdf, OpensWithAPermissionPasswordOnly) {
  const auto locked = [&](const std::string& password, const std::string& drawn_over) {
    const std::string words = put("words", "--encrypt\n" + password + "\nowner\n256\n--extract=n\n--\n");
    return tool("qpdf @" + words + " " + put("open.pdf", cards(1, drawn_over)) + " -");
  };
  EXPECT_TRUE(expect_as_shown(locked("", "")));
  EXPECT_FALSE(expect_as_shown(locked("", "90 10 20 20 re f")));
  EXPECT_THAT(only_page(locked("secret", "")).failure, HasSubstr("locked with a password"));
}

TEST_F(Pdf, RefusesADamagedImageOnEitherPath) {
  cv::Mat noise(test_card().size(), CV_8U);
  cv::RNG(1).fill(noise, cv::RNG::UNIFORM, 0, 256);
  const std::string grey = "/ColorSpace /DeviceGray /BitsPerComponent ";
  const std::vector<std::pair<std::string, std::string>> codings{
      {grey + "8 /Filter /DCTDecode", encode_jpeg(noise)},
      {grey + "8 /Filter /FlateDecode", tool("zlib-flate -compress", converted(noise, "-depth 8", "gray"))},
      {grey + "1 /Filter /CCITTFaxDecode /DecodeParms << /K -1 /Columns 123 >>",
       converted(noise, "-threshold 50%", "group4")}};
  for (const auto& [entries, data] : codings) {
    for (const std::string drawn_over : {"", "0 0 5 5 re f"}) {
      PdfBuilder pdf;
      pdf.add_page(kWholePage + drawn_over,
                   "/A " + pdf.add_image(noise.size(), entries, data.substr(0, data.size() / 2)));
      EXPECT_NE(only_page(pdf.bytes()).failure, "") << entries << drawn_over;
    }
  }
}

TEST_F(Pdf, RefusesAHugeImageByItsSize) {
  PdfBuilder pdf;
  pdf.add_page(kWholePage + "0 0 5 5 re f", "/A " + pdf.add_image({60'000, 60'000}, "/ImageMask true", "x"));
  EXPECT_THAT(only_page(pdf.bytes()).failure, HasSubstr("the limit is 200 million"));
}

TEST_F(Pdf, CutAnywhereKeepsItsWholePagesAndReportsTheRest) {
  const std::string as_written = cards(3);
  for (const std::string& bytes :
       {as_written, tool("qpdf --linearize " + put("whole.pdf", as_written) + " -")}) {
    size_t most_kept = 0;
    for (size_t length = 20; length < bytes.size(); length += bytes.size() / 150) {
      const std::vector<Page> pages = pages_of(bytes.substr(0, length));
      size_t kept = 0;
      for (const Page& page : pages) {
        if (!page.failure.empty()) continue;
        EXPECT_EQ(difference(page.grey, test_card(page.number - 1)), 0) << length;
        ++kept;
      }
      EXPECT_TRUE(kept == 3 || kept < pages.size()) << length;
      most_kept = std::max(most_kept, kept);
    }
    EXPECT_EQ(most_kept, 3U);
  }
  EXPECT_EQ(pages_of(as_written.substr(0, as_written.size() * 3 / 4)).at(1).failure, "");
}

TEST_F(Pdf, KeepsItsPagesKeysWhenItGrowsOrIsRewritten) {
  for (const std::string drawn_over : {"", "0 0 5 5 re f"}) {
    const Page before = only_page(cards(1, drawn_over), Detail::full);
    const std::vector<Page> after =
        pages_of(tool("qpdf --object-streams=generate " + put("grown.pdf", cards(2, drawn_over)) + " -"));
    EXPECT_EQ(before.key, after.at(0).key) << drawn_over;
    EXPECT_NE(before.key, after.at(1).key);
  }
}

TEST_F(Pdf, OfManyPagesGivesAnyOfThem) {
  PdfBuilder pdf;
  const std::array images{pdf.add_grey(test_card(0)), pdf.add_grey(test_card(1)), pdf.add_grey(test_card(2))};
  for (int i = 0; i < 1100; ++i) pdf.add_page(kWholePage, "/A " + images[i % 3]);
  const ScanFile file(put("long.pdf", pdf.bytes()));
  ASSERT_EQ(file.page_count(), 1100);
  for (int i = 1099; i >= 0; i -= 2) ASSERT_EQ(difference(file.page(i + 1).grey, test_card(i % 3)), 0) << i;
}

}  // namespace
}  // namespace formtally
