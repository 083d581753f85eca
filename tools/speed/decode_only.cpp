// The floor under a scan: decodes each page of a folder, on one core, and prints how many there were.

#include <fmt/core.h>
#include <leptonica/allheaders.h>

#include "batch/walk.h"
#include "intake/scan_file.h"

namespace {

// As `scan` gets its pages: in child processes, and reduced to the size that is read.
int decode_as_scan_does(const std::filesystem::path& path) {
  const formtally::ScanFile file(path);
  int pages = 0;
  for (int number = 1; number <= file.page_count(); ++number) pages += file.page(number).grey.empty() ? 0 : 1;
  return pages;
}

// A yardstick that does not move with our own decoder. It reads no PDF.
int decode_with_leptonica(const std::filesystem::path& path) {
  int format = IFF_UNKNOWN;
  findFileFormat(path.c_str(), &format);
  int pages = 0;
  size_t next_page = 0;
  do {
    PIX* page =
        L_FORMAT_IS_TIFF(format) ? pixReadFromMultipageTiff(path.c_str(), &next_page) : pixRead(path.c_str());
    if (page == nullptr) break;
    pixDestroy(&page);
    ++pages;
  } while (next_page != 0);
  return pages;
}

}  // namespace

int main(int count, char** words) try {
  if (count != 3) throw std::invalid_argument("Usage: decode-only own|leptonica FOLDER");
  setMsgSeverity(L_SEVERITY_NONE);
  const auto decode = std::string_view(words[1]) == "own" ? decode_as_scan_does : decode_with_leptonica;
  int pages = 0;
  for (const formtally::FoundFile& file : formtally::walk({words[2]}, {}).files) pages += decode(file.path());
  fmt::print("{}\n", pages);
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
