#include "fields/read_fields.h"

#include <utility>

#include "fields/box_field.h"
#include "fields/number_field.h"
#include "fields/text_field.h"

namespace formtally {
namespace {

// A field that lies off the scan only looks empty.
bool is_on_scan(const Box& at, const Mapping& mapping) {
  const cv::Rect2f scan(0, 0, 1, 1);
  return scan.contains(mapping.on_scan({at.x, at.centre().y})) &&
         scan.contains(mapping.on_scan({at.right(), at.centre().y})) &&
         scan.contains(mapping.on_scan({at.centre().x, at.bottom()}));
}

FieldReading read_field(const FieldPlace& field, const Fit& fit, const AddedInk& added,
                        const ScanPictures& scan, const LayoutPage& page) {
  if (field.kind == FieldKind::checkbox) return read_box(field, added, fit.ink, page);
  const Writing writing = writing_on(field, added, page);
  return field.kind == FieldKind::number ? read_number(field, writing, fit.ink)
                                         : read_text(field, writing, fit, scan);
}

}  // namespace

std::vector<FieldReading> read_fields(const Fit& fit, const AddedInk& added, const ScanPictures& scan,
                                      const LayoutPage& page) {
  std::vector<FieldReading> readings;
  for (const FieldPlace& field : page.fields) {
    FieldReading& reading = readings.emplace_back(read_field(field, fit, added, scan, page));
    if (reading.value && !is_on_scan(field.at, fit.mapping))
      reading.suggestion = std::exchange(reading.value, std::nullopt);
  }
  return readings;
}

}  // namespace formtally
