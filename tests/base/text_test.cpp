#include "base/text.h"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <algorithm>

#include "base/error.h"

namespace formtally {
namespace {

using namespace std::string_literals;

TEST(Text, StrayBytesAreEscapedAndTheRestIsKept) {
  EXPECT_EQ(valid_utf8("M\xFCller 日本 😀"), "M\\xFCller 日本 😀");
  EXPECT_EQ(valid_utf8("\xC0\xAF"), "\\xC0\\xAF");                    // Overlong.
  EXPECT_EQ(valid_utf8("\xED\xA0\x80"), "\\xED\\xA0\\x80");           // A surrogate.
  EXPECT_EQ(valid_utf8("\xF4\x90\x80\x80"), "\\xF4\\x90\\x80\\x80");  // Beyond Unicode.
  EXPECT_EQ(valid_utf8("a\xE6\x97"), "a\\xE6\\x97");                  // Cut short.
}

TEST(Text, PrintableTextCannotSteerATerminal) {
  EXPECT_EQ(printable("a\n\x1B[2J é…"), "a\\x0A\\x1B[2J é…");
  EXPECT_EQ(printable("\xE2\x80\xA8"), "\\xE2\\x80\\xA8");
}

TEST(Text, AnyBytesBecomeValid) {
  EXPECT_TRUE(rc::check([](const std::string& bytes) {
    RC_ASSERT(is_utf8(valid_utf8(bytes)));
    RC_ASSERT(is_utf8(printable(bytes)));
    RC_ASSERT(is_utf8(bytes) == (valid_utf8(bytes) == bytes));
  }));
}

TEST(Text, UnicodeIsKnownByContent) {
  for (const std::string& bytes :
       {"id é\r\n"s, "\xEF\xBB\xBFid é\r"s, "\xFF\xFEi\0d\0 \0\xE9\0\n\0"s, "i\0d\0 \0\xE9\0\n\0"s,
        "\0i\0d\0 \0\xE9\0\n"s, "\xFF\xFE\0\0i\0\0\0d\0\0\0 \0\0\0\xE9\0\0\0\n\0\0\0"s}) {
    const DecodedText decoded = decode_text(bytes, "f", "macintosh");
    EXPECT_EQ(decoded.text, "id é\n");
    EXPECT_FALSE(decoded.guessed);
  }
}

TEST(Text, ACodePageIsNamedOrOwnedToBeAGuess) {
  EXPECT_EQ(decode_text("\x8E", "f", "macintosh").text, "é");
  EXPECT_EQ(decode_text("\xE9", "f").text, "é");
  EXPECT_TRUE(decode_text("\xE9", "f").guessed);
}

TEST(Text, WhatIsNotTextIsRefused) {
  EXPECT_THAT([] { decode_text("PK\3\4...", "r.xlsx"); },
              testing::ThrowsMessage<UsageError>(
                  "r.xlsx: this is a workbook or document, not text. Save it as CSV UTF-8."s));
  EXPECT_THROW(decode_text("\xE9", "f", "no-such-encoding"), UsageError);
  EXPECT_THROW(decode_text("\xFF\xFEi\0d"s, "f"), UsageError);
}

TEST(Text, NamesSortAsPeopleCount) {
  const std::vector<std::string> sorted = {
      "box2/z.pdf",    "box10/a.pdf", "scan.pdf",   "scan (2).pdf",
      "scan (10).pdf", "scan1.jpg",   "scan1a.jpg", "scan02.jpg",
      "scan2.jpg",     "Scan3.jpg",   "scan10.jpg", "scan99999999999999999999999.jpg"};
  std::vector<std::string> names(sorted.rbegin(), sorted.rend());
  std::sort(names.begin(), names.end(), natural_less);
  EXPECT_EQ(names, sorted);
}

TEST(Text, NumbersSortByValueAndOnlyEqualNamesTie) {
  EXPECT_TRUE(rc::check([](unsigned a, unsigned b, const std::string& x, const std::string& y) {
    RC_ASSERT(natural_less("s" + std::to_string(a), "s" + std::to_string(b)) == (a < b));
    RC_ASSERT((natural_less(x, y) || natural_less(y, x)) == (x != y));
  }));
}

TEST(Text, TrimsAndLists) {
  EXPECT_EQ(trimmed("\u00A0 a b\t\u200B"), "a b");
  EXPECT_EQ(listed({"a", "b", "c"}, "or"), "a, b or c");
}

}  // namespace
}  // namespace formtally
