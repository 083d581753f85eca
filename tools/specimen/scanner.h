#pragma once

#include <string>
#include <vector>

#include "specimen/paper.h"
#include "specimen/random.h"

namespace formtally::specimen {

enum class Tones { bilevel, grey, colour };

// How one sheet is scanned. The defaults give a straight, clean grey copy.
struct Scanner {
  std::string name = "clean";
  double dpi = 200;
  Tones tones = Tones::grey;
  double skew = 0;        // Degrees clockwise.
  int quarter_turns = 0;  // Clockwise.
  double scale = 1;       // 0.9 for a shrunk photocopy.
  Point shift;            // Millimetres.
  double bed_width = 0;   // Millimetres; 0 for the paper's own.
  double bed_height = 0;
  double slip = 0;      // The most that uneven feeding moves a line, in millimetres.
  double keystone = 0;  // How much narrower one end of a photographed page is, 0.1 for a tenth.
  double curl = 0;      // The most that curled paper moves a line, in millimetres.
  double shadow = 0;    // The share of the light that the deepest shadow takes.
  double blur = 0.06;   // Millimetres.
  double toner = 0;     // Above 0, a photocopy, whose strokes thicken as this nears 1.
  double noise = 0;     // Grey levels.
  int paper_white = 255;
  int lid = 255;  // The grey around the sheet.
  int threshold = 160;
};

// office, fine, grey, colour, low-dpi, photocopy, askew, phone.
const std::vector<std::string>& scanner_kinds();

// A machine of that kind. Throws UsageError for an unknown one.
Scanner scanner_named(const std::string& kind, Random& random);

// The same machine with a sheet laid in as people lay them: skew, shift and turns differ each time.
Scanner fed_anew(Scanner scanner, Random& random);

// Where a place on the paper lands in the picture, as fractions of the picture's width and height.
Point place_on_scan(const Paper& paper, const Scanner& scanner, Point place);

// 8-bit grey (0 and 255 alone when bilevel), or BGR when the paper is.
cv::Mat scan(const Paper& paper, const Scanner& scanner, Random& random);

}  // namespace formtally::specimen
