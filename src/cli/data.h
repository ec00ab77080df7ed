/* DATA on a command line, with --columns. */
#pragma once

#include "cli/command.h"

/* A file, or else a table of the course. NULL on failure. */
const Table *data_open(const Call *call, const char *name, Error *error);
