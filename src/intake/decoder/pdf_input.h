#pragma once

#include <memory>
#include <qpdf/InputSource.hh>
#include <string>

#include "intake/decoder/source.h"

namespace formtally {

// A Source as qpdf reads it, with `ending` added after its last byte.
std::shared_ptr<InputSource> pdf_input(const Source& source, std::string ending = {});

}  // namespace formtally
