#include "form/answer.h"

#include <utility>

namespace formtally {

void raise_flag(Answer& answer, Flag flag) {
  if (!answer.values.empty()) answer.suggestion = std::exchange(answer.values, {});
  answer.state = ItemState::flagged;
  answer.flags.push_back(std::move(flag));
}

}  // namespace formtally
