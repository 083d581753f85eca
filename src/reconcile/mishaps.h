#pragma once

#include <cstddef>
#include <limits>

// What each mishap costs an explanation of a stack. A cost is about minus the natural logarithm of the
// mishap's chance at any one form, so 3 is one in 20 and 5 is one in 150. They are judgements, not
// measurements; the comments give the relations that the grouping relies on.

namespace formtally::mishap {

constexpr double kImpossible = std::numeric_limits<double>::infinity();

// A rival explanation that costs less than this much more than the best one casts doubt.
constexpr double kDoubtMargin = 3;

// How many forms away a page may have strayed, and a reversed form shows a careless stack.
constexpr std::size_t kFormsNearby = 20;

constexpr double kLostPage = 5;
constexpr double kNextPageLostToo = 1.5;  // Sheets stick together.
constexpr double kNoScoreSheet = 1.5;     // Any page without items. Many sites never scan it.

// Above the margin, or each lost page would cast doubt on its neighbour as a form that may be reversed.
// Below two lost pages by more than the margin, so that a reversed form is read.
constexpr double kReversedForm = 4;
constexpr double kReversedAgain = 2.5;  // Near a form that is reversed. Within the margin.
constexpr double kReversedStack = 3.5;  // From the start of a file.
// Within the margin of two lost pages, which give a stack of two-page forms the very same order.
constexpr double kReversedBundle = 9;
constexpr double kBundleGoesOn = 0.1;  // For each form, so that this doubt ends after about 40.

constexpr double kShuffledForm = 7;
constexpr double kShuffledFile = 3;  // A file that holds just that form.

constexpr double kFedTwice = 1;  // Known by its ink, so hardly in question.
constexpr double kSecondScoreSheet = 4;

constexpr double kStraySheet = 1;          // Between forms, or standing for a page that is missing.
constexpr double kStraySheetInside = 1.5;  // Two of them are better taken for two spoilt pages.
constexpr double kUnreadableExtra = 3;     // An unreadable page that is not one that a form lacks.

constexpr double kDoubtfulLink = 4;  // Well below the two lost pages of leaving the parts alone.

constexpr double kCoverAlone = 5;
constexpr double kNoCover = 2;            // Where the forms around have one.
constexpr double kCoverOnBack = 1;        // It was laid on a form that is reversed.
constexpr double kSheetAfterCover = 6;    // The cover may well be that sheet's.
constexpr double kWrongLaterSticker = 9;  // About as likely as that page being someone else's.

}  // namespace formtally::mishap
