#include "batch/page_reader.h"

#include <fmt/core.h>

#include <opencv2/core.hpp>

#include "base/text.h"
#include "batch/crash_note.h"
#include "batch/debug_pictures.h"
#include "fields/read_fields.h"
#include "marks/measure.h"
#include "stickers/stickers.h"

namespace formtally {
namespace {

std::filesystem::path crash_file(const Study& study) { return study.folder() / "crashed-pages"; }

std::string reader_failure(std::string_view what) {
  return fmt::format(
      "the reader failed on this page ({}). Scan it again or key it in review, and report this.",
      printable(trimmed(what)));
}

PageReading reading_of_stranger(const cv::Mat& grey) {
  if (const std::optional<Sighting> whose = read_cover(grey)) {
    return {.kind = PageKind::cover, .detail = "a cover sheet", .sightings = {*whose}};
  }
  return {.kind = PageKind::unrecognised,
          .detail = "it fits no printing that the study knows. If it is a form, enroll its blank."};
}

}  // namespace

void PageReader::refresh(Study& study) {
  known_.refresh(study, work_);
  ids_.emplace(study.settings().identity);
  crashed_ = crashed_pages(crash_file(study));
}

ReadPage PageReader::unreadable(int number, std::string cause) const {
  return {number, "", {.kind = PageKind::unreadable, .detail = std::move(cause)}, known_.version()};
}

ReadPage PageReader::read(const PageTicket& ticket) const {
  StageClock clock(work_.times, Stage::decode);
  const Page page = ticket.file.page(ticket.number);
  // A file's only page stands for the whole file.
  if (page.grey.empty()) return unreadable(ticket.file.page_count() == 1 ? 0 : ticket.number, page.failure);

  ReadPage result = unreadable(ticket.number, reader_failure("it crashed"));
  result.key = page.key;
  const std::string label = fmt::format("{} {}", ticket.original, ticket.number);
  if (crashed_.contains(label)) return result;
  try {
    const PageAtRisk risk(label);
    result.reading = read_pixels(ticket, page.grey, clock);
  } catch (const cv::Exception& error) {
    if (error.code == cv::Error::StsNoMem) throw std::bad_alloc();
    result.reading.detail = reader_failure(error.err + " in " + error.func);
  } catch (const std::logic_error& error) {
    result.reading.detail = reader_failure(error.what());
  }
  return result;
}

PageReading PageReader::read_pixels(const PageTicket& ticket, const cv::Mat& grey, StageClock& clock) const {
  const PictureSink debug = debug_pictures(work_.debug_folder, ticket);
  clock.enter(Stage::sheet);
  const Sheet sheet(grey);
  if (debug) {
    debug("scan", grey);
    debug("ink", 255 - sheet.ink);
  }
  if (is_blank(sheet)) return {.kind = PageKind::blank, .detail = "nothing is printed or written on it"};

  clock.enter(Stage::align);
  const std::optional<Match> match = identify(sheet, known_.references());
  if (!match) {
    clock.enter(Stage::identity);
    return reading_of_stranger(grey);
  }
  const Reference& blank = known_.references()[match->reference];
  const Layout& layout = known_.layout_of(match->reference);
  PageReading reading{
      .kind = PageKind::form, .layout_id = layout.id, .layout_page = known_.page_of(match->reference)};
  const LayoutPage& page = layout.pages[reading.layout_page];
  cv::Mat detailed;
  const auto full = [&] {
    if (detailed.empty()) detailed = ticket.file.page(ticket.number, Detail::full).grey;
    return detailed.empty() ? grey : detailed;
  };

  clock.enter(Stage::marks);
  const AddedInk added = added_ink(match->fit, blank);
  clock.enter(Stage::identity);
  Stickers stickers = read_stickers(match->fit, added, page, full, *ids_);
  reading.sightings = std::move(stickers.sightings);
  clock.enter(Stage::marks);
  reading.marks = measure_marks(match->fit, blank, added, layout, reading.layout_page, stickers.places);
  if (debug) draw_stages(match->fit, blank, added, page, reading.marks, debug);
  clock.enter(Stage::fields);
  reading.fields = read_fields(match->fit, added, {grey, full}, page);
  return reading;
}

void note_reader_crashes(const Study& study, bool forgive) {
  if (forgive) std::filesystem::remove(crash_file(study));
  note_crashes_in(crash_file(study), study.file_mode());
}

}  // namespace formtally
