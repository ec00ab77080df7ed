/* The models of tests/reference/textbook.txt, and typed equations solved in symbols. */
#pragma once

#include "support/support.h"

typedef struct {
    const char *name, *equations;
    Strings answers; /* one line for each equilibrium */
} TextbookModel;

typedef LIST(TextbookModel) TextbookModels;

TextbookModels textbook_models(void);

typedef struct {
    Scenario scenario;
    ExactRequest request;
    ExactAnswer answer;
    Scope scope; /* the model's names, and its totals */
} Solved;

/* By the algebra alone, with its working and without the numerical check. */
Solved *test_solve(Arena *arena, const char *equations);

/* Fails the test if it cannot be read. */
const Expr *test_formula(Arena *arena, const Scope *scope, const char *text);
