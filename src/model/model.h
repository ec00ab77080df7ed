/* From sections or typed lines to a Model; with particular numbers it is a Scenario. */
#pragma once

#include "model/cohort.h"
#include "model/edit.h"
#include "model/line.h"
#include "model/load.h"
#include "model/remarks.h"
#include "model/scenario.h"
#include "model/settings.h"
#include "model/types.h"
