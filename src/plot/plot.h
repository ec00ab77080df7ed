/* From a Figure, which is plain data, to cells, SVG or words. It knows no biology. */
#pragma once

#include "plot/axis.h"
#include "plot/cells.h"
#include "plot/figure.h"
#include "plot/render.h"
