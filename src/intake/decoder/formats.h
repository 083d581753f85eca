#pragma once

#include <string_view>

#include "intake/decoder/document.h"

namespace formtally {

// The formats that only the decoder knows. All throw BadFile.

std::unique_ptr<Document> open_pdf(const Source& source);
std::unique_ptr<Document> open_tiff(const Source& source);
std::unique_ptr<Document> open_heif(const Source& source);

Raster decode_webp(std::string_view bytes);
Raster decode_jpeg2000(std::string_view bytes);
Raster decode_gif(std::string_view bytes);
Raster decode_bmp(std::string_view bytes);

}  // namespace formtally
