#include "batch/debug_pictures.h"

#include <fmt/core.h>

#include "base/files.h"
#include "intake/pictures.h"

namespace formtally {

PictureSink debug_pictures(const std::filesystem::path& folder, const PageTicket& ticket) {
  if (folder.empty()) return {};
  // The hash keeps apart the files that share a name.
  constexpr size_t kNameBytes = 200;
  const std::string name = std::filesystem::path(ticket.name).filename().native().substr(0, kNameBytes);
  const std::filesystem::path place = folder / (name + '-' + ticket.original.substr(0, 8));
  const auto step = std::make_shared<int>(0);
  return [place, step, page = ticket.number](std::string_view stage, const cv::Mat& picture) {
    std::error_code reported_by_the_write;
    std::filesystem::create_directories(place, reported_by_the_write);
    write_file(place / fmt::format("p{:03}-{}-{}.png", page, ++*step, stage), encode_png(picture));
  };
}

}  // namespace formtally
