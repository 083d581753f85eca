#pragma once

#include <memory>
#include <opencv2/core/mat.hpp>
#include <string>

#include "base/files.h"
#include "base/process.h"
#include "intake/common/wire.h"
#include "intake/scan_file.h"

namespace formtally {

struct Decoded {
  wire::Reply reply;
  cv::Mat picture;
  std::string bytes;  // What follows a reply that is no picture.
};

// A child crashed, was killed or ran out of time.
struct ChildLost : std::exception {
  explicit ChildLost(ProcessResult how) : result(std::move(how)) {}
  ProcessResult result;
};

enum class Decoder { any, fresh };

// Puts a request to a formtally-decode that is free, starting one if none is. They live until this
// program ends. Throws ChildLost, or Unfinished when none can be started.
Decoded ask_decoder(const wire::Request& request, const Descriptor& file, const IntakeOptions& options,
                    Decoder which);

}  // namespace formtally
