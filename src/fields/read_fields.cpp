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

}  // namespace

std::vector<FieldReading> read_fields(const Fit& fit, const AddedInk& added, const ScanPictures& scan,
                                      const LayoutPage& page) {
  std::vector<FieldReading> readings(page.fields.size());
  bool type_seen = false;
  // Dates come before other text, since they are long enough to show whether the page was typed.
  for (const FieldKind kind : {FieldKind::checkbox, FieldKind::number, FieldKind::date, FieldKind::text}) {
    for (size_t i = 0; i < readings.size(); ++i) {
      const FieldPlace& field = page.fields[i];
      if (field.kind != kind) continue;
      FieldReading& reading = readings[i];
      if (kind == FieldKind::checkbox) {
        reading = read_box(field, added, fit.ink, page);
      } else if (kind == FieldKind::number) {
        reading = read_number(field, writing_on(field, added, page), fit.ink);
      } else {
        reading = read_text(field, writing_on(field, added, page), fit.mapping, scan, type_seen);
        type_seen |= reading.value.has_value();
      }
      if (reading.value && !is_on_scan(field.at, fit.mapping))
        reading.suggestion = std::exchange(reading.value, std::nullopt);
    }
  }
  return readings;
}

}  // namespace formtally
