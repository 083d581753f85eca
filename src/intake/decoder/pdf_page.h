#pragma once

#include "intake/decoder/document.h"
#include "intake/decoder/qpdf.h"

namespace formtally {

// The embedded picture where the page plainly shows that and nothing else, which is some twenty times
// quicker than rendering; otherwise the page as a Drawing. Throws BadFile.
EncodedPage read_pdf_page(const QPDFObjectHandle& page, const QPDFObjectHandle& catalog, Detail detail);

}  // namespace formtally
