#include "intake/clutter.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <string>

#include "base/files.h"
#include "intake/common/signature.h"

namespace formtally {
namespace {

std::string ascii_lower(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

bool is_listed(std::string_view word, std::initializer_list<std::string_view> list) {
  return std::find(list.begin(), list.end(), word) != list.end();
}

// A person would expect pages in such a file, so it must be reported if it gives none.
bool promises_pages(std::string_view extension) {
  return is_listed(extension,
                   {".pdf",  ".tif",  ".tiff", ".jpg",  ".jpeg", ".jpe", ".jfif", ".png",  ".webp",
                    ".heic", ".heif", ".hif",  ".avif", ".jp2",  ".j2k", ".jpx",  ".gif",  ".bmp",
                    ".pnm",  ".pbm",  ".pgm",  ".ppm",  ".pam",  ".xps", ".oxps", ".djvu", ".jxl",
                    ".pcx",  ".dcx",  ".mdi",  ".xdw",  ".psd",  ".jb2", ".zip",  ".7z",   ".rar"});
}

}  // namespace

bool is_clutter(const std::filesystem::path& file) {
  const std::string name = ascii_lower(file.filename());
  const std::string extension = ascii_lower(file.extension());
  // Hidden files, Office's lock files, and transfers that take their real name when they are complete.
  if (name.starts_with('.') || name.starts_with("~$") || name.ends_with(":zone.identifier")) return true;
  if (is_listed(extension, {".part", ".partial", ".filepart", ".crdownload"})) return true;
  if (promises_pages(extension)) return false;

  const Descriptor opened(::open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  std::array<char, kSignatureBytes> block;
  const ssize_t count = opened ? ::read(opened.get(), block.data(), block.size()) : -1;
  // "scan.2024-05-17" and "scan.001" have no extension that says anything.
  const bool typed = extension.size() > 1 && std::isalpha(static_cast<unsigned char>(extension[1])) != 0;
  if (count < 0) return typed;
  const std::string_view head(block.data(), count);
  if (format_of(head) != FileFormat::unknown) return false;
  return typed || head.empty() || looks_like_text(head);
}

bool is_clutter_folder(const std::filesystem::path& folder) {
  const std::string name = ascii_lower(folder.filename());
  if (name == "." || name == "..") return false;
  return name.starts_with('.') ||
         is_listed(name, {"__macosx", "@eadir", "#recycle", "#snapshot", "@recycle", "$recycle.bin",
                          "system volume information", "lost+found"});
}

}  // namespace formtally
