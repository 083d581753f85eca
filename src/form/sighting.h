#pragma once

#include <string>

#include "form/geometry.h"

namespace formtally {

enum class IdSource { path, barcode, label, cover };

// One source's word on whose form this is. What it does not say is empty.
struct Sighting {
  IdSource source = IdSource::path;
  std::string subject;
  std::string visit;
  std::string date;  // ISO 8601.
  Box at;            // Where a sticker is on the layout page.
};

}  // namespace formtally
