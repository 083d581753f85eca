#include "intake/common/signature.h"

#include <algorithm>
#include <cctype>

#include "intake/common/bytes.h"

namespace formtally {
namespace {

using std::string_view_literals::operator""sv;

bool has_at(std::string_view head, size_t offset, std::string_view text) {
  return offset <= head.size() && head.substr(offset).starts_with(text);
}

// Videos share the container, so the brands decide.
bool is_heif(std::string_view head) {
  if (!has_at(head, 4, "ftyp")) return false;
  const size_t end = std::min<size_t>(number_at(head, 0, 4, Endian::big), head.size());
  for (size_t offset = 8; offset + 4 <= end; offset += 4) {
    for (const std::string_view brand : {"heic", "heix", "mif1", "avif"}) {
      if (has_at(head, offset, brand)) return true;
    }
  }
  return false;
}

// Two letters alone would claim a note that starts with "BMI".
bool is_bmp(std::string_view head) {
  const uint64_t header_bytes = number_at(head, 14, 4, Endian::little);
  return head.starts_with("BM") && header_bytes >= 12 && header_bytes <= 124;
}

bool is_pnm(std::string_view head) {
  if (head.size() < 4 || head[0] != 'P' || head[1] < '1' || head[1] > '6') return false;
  if (std::isspace(static_cast<unsigned char>(head[2])) == 0) return false;
  // Then come two numbers, perhaps among comments.
  int numbers = 0;
  for (size_t at = 2; at < head.size() && numbers < 2;) {
    const size_t next = head.find_first_not_of(" \t\r\n", at);
    if (next == std::string_view::npos) return false;
    const bool comment = head[next] == '#';
    at = comment ? head.find('\n', next) : head.find_first_not_of("0123456789", next);
    if (at == next) return false;
    numbers += comment ? 0 : 1;
  }
  return numbers == 2;
}

// Archives and mails that merely hold a PDF are not one.
bool is_pdf(std::string_view head) {
  const size_t start = head.substr(0, kSignatureBytes).find("%PDF-");
  return start != std::string_view::npos && !head.starts_with("PK") && !has_at(head, 257, "ustar");
}

}  // namespace

FileFormat format_of(std::string_view head) {
  if (head.starts_with("\xFF\xD8\xFF")) return FileFormat::jpeg;
  if (head.starts_with("\x89PNG")) return FileFormat::png;
  for (const std::string_view start : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (head.starts_with(start)) return FileFormat::tiff;
  }
  if (head.starts_with("RIFF") && has_at(head, 8, "WEBP")) return FileFormat::webp;
  if (head.starts_with("GIF87a") || head.starts_with("GIF89a")) return FileFormat::gif;
  if (has_at(head, 4, "jP  \r\n") || head.starts_with("\xFF\x4F\xFF\x51")) return FileFormat::jpeg2000;
  if (is_heif(head)) return FileFormat::heif;
  if (is_bmp(head)) return FileFormat::bmp;
  if (is_pnm(head)) return FileFormat::pnm;
  return is_pdf(head) ? FileFormat::pdf : FileFormat::unknown;
}

bool looks_like_text(std::string_view head) {
  if (head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF")) return true;
  const auto is_control = [](unsigned char c) { return c < ' ' && std::isspace(c) == 0; };
  return !head.empty() && std::none_of(head.begin(), head.end(), is_control);
}

}  // namespace formtally
