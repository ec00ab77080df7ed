/* Scans, for tests. */
#pragma once

#include "solve/scan/scan.h"
#include "support/support.h"

const Scan *test_scan(Study *study, const char *parameter, double lo, double hi);

/* The kinds of its events in order, such as "fold hopf". */
const char *test_scan_kinds(const Scan *scan);

/* Stable and all equilibria in each stretch, such as "1/2 0/0". */
const char *test_scan_counts(const Scan *scan);
