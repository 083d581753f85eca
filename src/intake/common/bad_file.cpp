#include "intake/common/bad_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "intake/limits.h"

namespace formtally {

BadFile damaged(std::string_view format, std::string_view detail) {
  // A library's message may quote the file, and ours ends up on terminals.
  constexpr size_t kLongestDetail = 120;
  std::string words(detail.substr(0, kLongestDetail));
  std::replace_if(
      words.begin(), words.end(), [](unsigned char c) { return c < ' ' || c > '~'; }, ' ');
  words.erase(words.find_last_not_of(" .") + 1);
  return BadFile(fmt::format("the {} data is damaged ({}). Copy or scan it again.", format, words));
}

BadFile cut_short(std::string_view format) {
  return BadFile(fmt::format("the {} data is cut short. Copy or scan it again.", format));
}

BadFile unsupported(std::string_view what) {
  return BadFile(
      fmt::format("{} is not supported. Save the scan as an ordinary PDF, TIFF, JPEG or PNG.", what));
}

BadFile too_many_pages() {
  return BadFile(fmt::format("it has more pages than the limit of {}. Split the file.", kMaxFilePages));
}

BadFile too_much_memory() {
  return BadFile(
      fmt::format("decoding it needs more memory than there is, or than the limit of {} GiB. "
                  "Scan it again at 300 dpi.",
                  kMaxDecoderMemory >> 30));
}

void check_picture_size(int64_t width, int64_t height) {
  if (width <= 0 || height <= 0) throw damaged("image", "it has no width or no height");
  if (width > kMaxPageSide || height > kMaxPageSide || width * height > kMaxPagePixels) {
    throw BadFile(
        fmt::format("the picture is too large: {} x {} pixels, and the limit is {} million in all "
                    "and {} a side. Scan it again at 300 dpi.",
                    width, height, kMaxPagePixels / 1'000'000, kMaxPageSide));
  }
}

}  // namespace formtally
