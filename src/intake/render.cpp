#include "intake/render.h"

#include <fmt/core.h>

#include "base/error.h"
#include "intake/common/bad_file.h"
#include "intake/common/pnm.h"
#include "intake/decoder_process.h"

namespace formtally {
namespace {

// Poppler draws what it can and exits with 0. These words, among its complaints, mean that part of a
// picture is missing; the rest are about fonts and harmless slips.
void check_complaints(std::string_view errors) {
  for (const std::string_view word : {"CCITTFax", "JBIG2", "JPX", "opj_", "flate stream", "LZW stream",
                                      "XObject", "image parameters", "Out of memory", "memory allocation"}) {
    const size_t at = errors.find(word);
    if (at == std::string_view::npos) continue;
    const size_t start = errors.rfind('\n', at) + 1;
    throw damaged("PDF", errors.substr(start, errors.find('\n', at) - start));
  }
}

}  // namespace

cv::Mat render_pdf(std::string pdf, const wire::Reply& drawing, const IntakeOptions& options) {
  // Poppler rounds sizes up, so an exact fit would stretch a scan by one pixel.
  const double dpi = drawing.render_dpi * (1 - 1e-6);
  ProcessResult result =
      run_process({"pdftoppm", "-gray", "-cropbox", "-singlefile", "-r", fmt::format("{}", dpi), "-W",
                   std::to_string(drawing.width), "-H", std::to_string(drawing.height), "-"},
                  {.input = std::move(pdf),
                   .seconds = options.seconds_a_page,
                   .max_output = kMaxPagePixels,
                   .max_memory = kMaxDecoderMemory,
                   .stop = options.stop});
  constexpr int kLibraryMissing = 127;
  if (result.ending == Ending::not_started ||
      (result.ending == Ending::exited && result.code == kLibraryMissing)) {
    throw Unfinished(
        fmt::format("pdftoppm {}. It is needed to draw PDF pages: install poppler-utils.", result.outcome()));
  }
  if (result.ending != Ending::exited) throw ChildLost({.ending = result.ending, .code = result.code});
  check_complaints(result.errors);
  if (!result.ok() || result.output.empty()) throw damaged("PDF", "pdftoppm " + result.outcome());
  std::string_view output = result.output;
  return decode_pnm(output).pixels;
}

}  // namespace formtally
