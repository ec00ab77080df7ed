/* What every part uses: arenas, lists, errors, text and numbers. */
#pragma once

#include "base/arena.h"
#include "base/builder.h"
#include "base/error.h"
#include "base/list.h"
#include "base/name.h"
#include "base/number.h"
#include "base/span.h"
#include "base/text.h"
