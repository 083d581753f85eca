#pragma once

#include <cstdint>

namespace formtally {

// Far above real use. A file or page past one is refused before memory is set aside for it.
constexpr int64_t kMaxPagePixels = 200'000'000;  // Letter at 1200 dpi has 135 million.
constexpr int kMaxPageSide = 65'500;             // The most that JPEG can hold.
constexpr int kMaxFilePages = 50'000;
constexpr int64_t kMaxPictureBytes = int64_t{1} << 30;  // One picture as stored, which is read whole.
constexpr int64_t kMaxDecoderMemory = int64_t{4} << 30;
constexpr double kMaxPageSeconds = 30;

}  // namespace formtally
