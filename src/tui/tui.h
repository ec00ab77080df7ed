/* The tutor on a screen. */
#pragma once

#include "tui/app.h"
#include "tui/page.h"
#include "tui/terminal.h"
