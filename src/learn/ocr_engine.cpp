#include "learn/ocr_engine.h"

#include <omp.h>

#include <memory>

#include "base/error.h"

namespace formtally {

tesseract::TessBaseAPI& ocr_engine() {
  thread_local const std::unique_ptr<tesseract::TessBaseAPI> engine = [] {
    // Tesseract would start four spinning threads for each of ours, and take longer for it.
    omp_set_max_active_levels(0);
    auto made = std::make_unique<tesseract::TessBaseAPI>();
    made->SetVariable("debug_file", "/dev/null");
    if (made->Init(nullptr, "eng", tesseract::OEM_LSTM_ONLY) != 0) {
      throw Unfinished("Tesseract's English data was not found; install the package tesseract-ocr-eng");
    }
    made->SetVariable("tessedit_do_invert", "0");
    return made;
  }();
  return *engine;
}

}  // namespace formtally
