/* The curves of a phase portrait that the equations alone decide. */
#pragma once

#include "solve/portrait/nullclines.h"
#include "solve/portrait/separatrices.h"
