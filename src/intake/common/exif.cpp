#include "intake/common/exif.h"

#include "intake/common/bytes.h"

namespace formtally {

void apply_exif(std::string_view exif, Raster& raster) {
  enum Tag { kOrientation = 274, kXResolution = 282, kYResolution = 283, kResolutionUnit = 296 };
  constexpr int kEntryBytes = 12;
  constexpr int kCentimetres = 3;

  if (exif.starts_with("Exif") && exif.size() > 6) exif.remove_prefix(6);
  if (!exif.starts_with("II") && !exif.starts_with("MM")) return;
  const Endian endian = exif[0] == 'M' ? Endian::big : Endian::little;
  const auto number = [&](uint64_t offset, int size) { return number_at(exif, offset, size, endian); };
  const auto fraction = [&](uint64_t offset) {
    const uint64_t below = number(offset + 4, 4);
    return below == 0 ? 0 : static_cast<double>(number(offset, 4)) / static_cast<double>(below);
  };

  cv::Size2d resolution;
  double units_an_inch = 1;
  const uint64_t directory = number(4, 4);
  for (uint64_t i = 0; i < number(directory, 2); ++i) {
    const uint64_t entry = directory + 2 + i * kEntryBytes;
    const uint64_t tag = number(entry, 2);
    const uint64_t value = number(entry + 8, number(entry + 2, 2) == 3 ? 2 : 4);
    if (tag == kOrientation && value >= 1 && value <= 8) raster.orientation = static_cast<int>(value);
    if (tag == kXResolution) resolution.width = fraction(value);
    if (tag == kYResolution) resolution.height = fraction(value);
    if (tag == kResolutionUnit && value == kCentimetres) units_an_inch = 2.54;
  }
  if (raster.dpi.empty()) raster.dpi = resolution * units_an_inch;
}

}  // namespace formtally
