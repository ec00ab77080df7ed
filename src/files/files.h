/* From bytes, however they were saved, to text, INI sections and tables; and where the
 * lessons and models are. */
#pragma once

#include "files/console.h"
#include "files/file.h"
#include "files/ini.h"
#include "files/library.h"
#include "files/table.h"
#include "files/watch.h"
