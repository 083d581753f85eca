#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "form/sighting.h"
#include "identity/id_rules.h"

namespace formtally {

// The ids on a label whose rows run roughly across the picture, either way up. One that is not read for
// certain is a sighting without a subject.
std::vector<Sighting> read_label(const cv::Mat& grey, const IdRules& ids);

}  // namespace formtally
