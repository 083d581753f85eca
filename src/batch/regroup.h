#pragma once

#include "batch/work.h"
#include "study/study.h"

namespace formtally {

// Brings the forms up to date with their pages, people's arrangements and the roster. Safe beside a scan.
void regroup(Study& study, const Work& work = {});

}  // namespace formtally
