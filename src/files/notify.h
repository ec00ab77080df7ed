/* Tells when files are saved, at no cost while they are not. */
#pragma once

#include "base/base.h"

/* A descriptor that turns readable when something is saved beside one of `paths`, or -1. */
int notify_open(Strings paths);

/* Whether one of `paths` has been saved since the last call. Never waits. */
bool notify_saved(int descriptor, Strings paths);
void notify_close(int descriptor);
