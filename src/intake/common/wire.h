#pragma once

#include <array>
#include <cstdint>

#include "intake/page.h"

// What the program and its decoder say to each other over a socket, the decoder's standard input.
namespace formtally::wire {

// An upgrade can replace the decoder under a running `watch`.
constexpr int32_t kVersion = 1;

// It comes with the file's descriptor attached.
struct Request {
  uint64_t file_id = 0;  // The decoder keeps a few files open under these.
  int64_t file_size = 0;
  int32_t page = 0;  // From 1, or 0 to count the pages.
  Detail detail = Detail::reading;
};

enum class Kind : int32_t {
  ready,     // Sent once, unasked; `count` is kVersion.
  pages,     // `count` is their number.
  picture,   // Its pixels follow.
  drawing,   // A PDF of this page alone follows, to be rendered at `render_dpi`.
  bad_file,  // The cause follows.
};

struct Reply {
  Kind kind = Kind::ready;
  int32_t count = 0;
  int32_t width = 0;
  int32_t height = 0;
  double dpi = 0;  // 0 where none is believable.
  double render_dpi = 0;
  std::array<char, 32> key{};
  uint64_t following_bytes = 0;
};

}  // namespace formtally::wire
