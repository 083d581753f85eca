#pragma once

#include <string>
#include <vector>

#include "learn/printed_page.h"

namespace formtally {

// Strings glyphs into lines, from the top down. Their words are left for OCR.
std::vector<TextLine> find_text_lines(const PageShapes& shapes);

// The line that carries on `line`'s paragraph, or null.
const TextLine* line_below(const PrintedPage& page, const TextLine& line);

// The words of a line and of the line below it, since a label may wrap.
std::vector<Word> words_from(const PrintedPage& page, const TextLine& line);

// The words whose centres are in `area`, line by line.
std::vector<Word> words_in(const PrintedPage& page, const Box& area);

}  // namespace formtally
