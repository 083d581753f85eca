#pragma once

#include <cstdint>
#include <string_view>

namespace formtally {

enum class Endian { little, big };

// The unsigned number of `size` bytes at `offset`. Bytes past the end count as 0.
inline uint64_t number_at(std::string_view bytes, uint64_t offset, int size, Endian endian) {
  uint64_t value = 0;
  for (int i = 0; i < size; ++i) {
    const uint64_t index = endian == Endian::big ? i : size - 1 - i;
    const bool inside = offset < bytes.size() && index < bytes.size() - offset;
    value = value << 8 | (inside ? static_cast<unsigned char>(bytes[offset + index]) : 0U);
  }
  return value;
}

}  // namespace formtally
