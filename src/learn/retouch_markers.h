#pragma once

#include <optional>
#include <string>
#include <vector>

#include "learn/retouch_ink.h"

namespace formtally {

// From just left of an option's digit or box to its sentence, which takes in a small digit or a full stop.
Box marker_cell(const OptionPlace& option);

// The pixels that are kept around a digit or box.
constexpr int kMarkerMargin = 2;

// An option's digit or box, as its twin has it.
struct FoundMarker {
  std::vector<cv::Point> pixels;  // The print in the option's cell.
  Box at;                         // Its digit or box.
  cv::Mat look;                   // The darkness of that print.
  cv::Point look_at;
};

// Whether there is more ink close around it than the twin's ragged edge explains.
bool is_drawn_on(const BlankInk& blank, const FoundMarker& marker);

// Lightens it to its twin, but for what is `spared`. The margin would otherwise keep most of a small mark.
void restore_marker(cv::Mat& picture, const BlankInk& blank, const FoundMarker& marker,
                    const cv::Mat& spared);

// Every item prints the same digits and boxes, so one that a pen ran over is known from its clean twins.
class MarkerModels {
 public:
  // Takes a model from each option of the page whose print stands free of other ink.
  void collect(const BlankInk& blank, const LayoutPage& page, int number);

  // None when no model fits what is there.
  std::optional<FoundMarker> find(const BlankInk& blank, int page, const OptionPlace& option,
                                  Marking marking) const;

 private:
  struct Model {
    std::string value;
    std::vector<cv::Point> pixels;  // From the centre of its digit or box.
    cv::Rect marker;                // Likewise.
    cv::Mat look;
    cv::Point look_at;
    double thickness = 0;
    int page = 0;
    cv::Point centre;  // On that page.
  };

  static std::optional<Model> model_at(const BlankInk& blank, const OptionPlace& option);
  double usual_ink(const std::string& value, Marking marking) const;
  double usual_thickness() const;

  std::vector<Model> models_;
};

}  // namespace formtally
