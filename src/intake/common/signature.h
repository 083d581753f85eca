#pragma once

#include <string_view>

namespace formtally {

enum class FileFormat { unknown, pdf, tiff, jpeg, png, webp, heif, jpeg2000, gif, bmp, pnm };

// A PDF may begin this far into its file.
constexpr size_t kSignatureBytes = 1024;

// The format of a file that starts with `head`.
FileFormat format_of(std::string_view head);

bool looks_like_text(std::string_view head);

}  // namespace formtally
