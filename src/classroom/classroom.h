/* A class's progress, gathered and summed up. */
#pragma once

#include "classroom/roll.h"
