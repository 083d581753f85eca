// Feeds any bytes to the decoder's parsers, in process. Run it with tools/fuzz/decoder.
#include <algorithm>
#include <cstdint>

#include "intake/decoder/document.h"
#include "intake/decoder/finish.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace formtally;
  constexpr int kMostPages = 4;
  // A refusal is a right answer. What is looked for is a crash, a hang or a sanitizer's report.
  const auto refusable = [](const auto& work) {
    try {
      work();
    } catch (const std::exception&) {
      return;
    }
  };
  refusable([&] {
    const std::unique_ptr<Document> document = open_document(Source(std::string(data, data + size)));
    for (int index = 0; index < std::min(document->page_count(), kMostPages); ++index) {
      refusable([&] {
        StoredPage stored = document->page(index, Detail::reading);
        if (auto* raster = std::get_if<Raster>(&stored)) finish_page(std::move(*raster), Detail::reading);
      });
    }
  });
  return 0;
}
