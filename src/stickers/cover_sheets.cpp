#include "stickers/cover_sheets.h"

#include "intake/decoder/qpdf.h"  // Before any other header of qpdf.

#include <ZXing/BitMatrix.h>
#include <ZXing/MultiFormatWriter.h>
#include <fmt/format.h>

#include <algorithm>
#include <qpdf/QPDFPageDocumentHelper.hh>
#include <qpdf/QPDFWriter.hh>
#include <qpdf/QUtil.hh>

#include "base/error.h"
#include "base/text.h"
#include "identity/cover_code.h"

namespace formtally {
namespace {

// Lengths are in points, from the bottom left. All fits both Letter and A4.
constexpr double kCoverLeft = 72;
constexpr double kCoverWidth = 450;
constexpr double kCodeSide = 185;
constexpr size_t kLongestCoverCode = 220;  // Keeps its modules near a millimetre wide.

std::string pdf_text(std::string_view font, double points, double y, const std::string& text) {
  // The built-in fonts need no embedding but have Western letters only. The codes hold any text.
  const std::string bytes = QUtil::utf8_to_win_ansi(text, '?');
  return fmt::format("BT /{} {:.1f} Tf {} {} Td <{}> Tj ET\n", font, points, kCoverLeft, y,
                     QUtil::hex_encode(bytes));
}

std::string pdf_entry(double y, const std::string& caption, const std::string& value, double points) {
  constexpr double kWidestLetter = 0.75;  // Of the type size, in ordinary ids.
  if (value.empty()) return {};
  const double fitting = std::min(points, kCoverWidth / (kWidestLetter * static_cast<double>(value.size())));
  return pdf_text("Plain", 12, y, caption) + pdf_text("Bold", fitting, y - points, value);
}

std::string pdf_code(const ZXing::BitMatrix& code, double x, double y) {
  const double module = kCodeSide / code.width();
  std::string drawing = fmt::format("q {0:.4f} 0 0 -{0:.4f} {1} {2} cm\n", module, x, y + kCodeSide);
  for (int row = 0; row < code.height(); ++row) {
    for (int column = 0; column < code.width(); ++column) {
      const int start = column;
      while (column < code.width() && code.get(column, row)) ++column;
      if (column > start) drawing += fmt::format("{} {} {} 1 re\n", start, row, column - start);
    }
  }
  return drawing + "f Q\n";
}

std::string cover_drawing(const Sighting& whose) {
  constexpr int kQuarterRecoverable = 6;  // ZXing's number for error correction level Q.
  const std::string text = cover_code(whose);
  if (text.size() > kLongestCoverCode) {
    throw UsageError(fmt::format(
        "The subject and visit \"{} {}\" are too long for a cover sheet. Shorten them in the roster.",
        printable(whose.subject), printable(whose.visit)));
  }
  const ZXing::BitMatrix code = ZXing::MultiFormatWriter(ZXing::BarcodeFormat::QRCode)
                                    .setMargin(0)
                                    .setEccLevel(kQuarterRecoverable)
                                    .encode(text, 0, 0);
  // Two codes that share no row or column, so that no one streak, fold or staple spoils both.
  return pdf_text("Bold", 16, 720, "COVER SHEET") +
         pdf_text("Plain", 12, 700,
                  "Put this sheet on top of one form and scan them together. Do not write on it.") +
         pdf_entry(660, "Subject", whose.subject, 36) + pdf_entry(595, "Visit", whose.visit, 24) +
         pdf_entry(545, "Date", whose.date, 18) + pdf_code(code, kCoverLeft + kCoverWidth - kCodeSide, 300) +
         pdf_code(code, kCoverLeft, 80);
}

}  // namespace

std::string cover_sheets_pdf(const std::vector<Sighting>& covers, PaperSize paper) {
  QPDF pdf;
  pdf.emptyPDF();
  const QPDFObjectHandle resources = pdf.makeIndirectObject(QPDFObjectHandle::parse(
      "<< /Font << /Plain << /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>"
      " /Bold << /Type /Font /Subtype /Type1 /BaseFont /Helvetica-Bold /Encoding /WinAnsiEncoding >> >> >>"));
  const std::string size = paper == PaperSize::a4 ? "595.28 841.89" : "612 792";
  for (const Sighting& whose : covers) {
    QPDFObjectHandle page = QPDFObjectHandle::parse("<< /Type /Page /MediaBox [0 0 " + size + "] >>");
    page.replaceKey("/Resources", resources);
    page.replaceKey("/Contents", QPDFObjectHandle::newStream(&pdf, cover_drawing(whose)));
    QPDFPageDocumentHelper(pdf).addPage(pdf.makeIndirectObject(page), false);
  }
  QPDFWriter writer(pdf);
  writer.setOutputMemory();
  writer.setDeterministicID(true);
  writer.write();
  const std::shared_ptr<Buffer> bytes = writer.getBufferSharedPointer();
  return {reinterpret_cast<const char*>(bytes->getBuffer()), bytes->getSize()};
}

}  // namespace formtally
