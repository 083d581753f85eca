#pragma once

#include <set>
#include <string>

#include "intake/decoder/qpdf.h"

namespace formtally {

// A PDF of one page and no more than it uses, so that the renderer need not open a long file for each
// page. The same page gives the same bytes from any file. `names` are the resources that it uses.
// Throws BadFile when one of its images is damaged.
std::string excerpt_page(const QPDFObjectHandle& page, const QPDFObjectHandle& catalog,
                         const std::set<std::string>& names);

}  // namespace formtally
