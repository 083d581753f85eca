#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formtally {

// What is known, apart from what they show, of two neighbouring pages being of one form.
struct Link {
  enum class Strength { sure, doubtful, apart };

  Strength strength = Strength::sure;
  std::string_view doubt;  // A constant sentence.
};

Link weaker_link(const Link& a, const Link& b);

// One file of a stack, in as much detail as tells what a file stands for in its folder.
struct FileOutline {
  std::string name;
  int round = 0;
  int pages = 0;
  int used_pages = 0;  // Those that are not blank.
  int position = -1;   // Of its first form page within that form, from 0.
  int form_length = 0;
  bool whole_form = false;  // It holds all of a form that has several pages.
  bool cover = false;
};

// For each file, the link from the one before it.
std::vector<Link> link_files(const std::vector<FileOutline>& files);

}  // namespace formtally
