#include "algebra/system.h"

#include "algebra/atoms.h"
#include "algebra/inequality.h"
#include "algebra/refute.h"

#include <assert.h>
#include <math.h>
#include <string.h>

static_assert(2 * EXACT_MAX_VARIABLES + EXACT_MAX_PARAMETERS + RING_SPARE_GENERATORS <=
                  RING_MAX_GENERATORS,
              "each variable, total and parameter is a generator");

typedef struct {
    ExactSystem *system;
    Ratio symbols[MODEL_MAX_SLOTS];
    Memo known;          /* definitions may be read many times over */
    const Expr *foreign; /* the first operation that has no place in a ratio */
} RatioReader;

static void list_symbols(Arena *arena, const ExactRequest *request, const Expr *formula, bool *seen,
                         Exprs *symbols)
{
    if (formula->op == OP_SLOT && formula->slot > request->model->variable_count &&
        !seen[formula->slot]) {
        seen[formula->slot] = true;
        if (request->values[formula->slot])
            list_symbols(arena, request, request->values[formula->slot], seen, symbols);
        else
            LIST_PUSH(arena, *symbols, formula);
    }
    for (int i = 0; i < formula->count; i++)
        list_symbols(arena, request, formula->args[i], seen, symbols);
}

/* The number that was typed, and not the double nearest to it. */
static Ratio read_decimal(PolyRing *ring, double value)
{
    const NumberText text = number_exact(fabs(value));
    fmpq *number = poly_ring_number(ring), *shift = poly_ring_number(ring);
    const char *at = text.text, *point = strchr(at, '.');
    for (; *at && *at != 'e'; at++)
        if (at != point) {
            fmpz_mul_ui(fmpq_numref(number), fmpq_numref(number), 10);
            fmpz_add_ui(fmpq_numref(number), fmpq_numref(number), *at - '0');
        }
    fmpq_set_si(shift, 10, 1);
    fmpq_pow_si(shift, shift, (*at ? strtol(at + 1, NULL, 10) : 0) - (point ? at - point - 1 : 0));
    fmpq_mul(number, number, shift);
    ring->has_decimals = ring->has_decimals || value != floor(value);
    return value < 0 ? ratio_neg(ring, (Ratio){.scale = number}) : (Ratio){.scale = number};
}

static Ratio read(RatioReader *reader, const Expr *formula);

static void read_terms(RatioReader *reader, const Expr *sum, bool negated, Ratios *terms)
{
    PolyRing *ring = reader->system->ring;
    if (expr_is_sum(sum)) {
        read_terms(reader, sum->args[0], negated, terms);
        read_terms(reader, sum->args[1], negated != (sum->op == OP_SUB), terms);
        return;
    }
    const Ratio term = read(reader, sum);
    LIST_PUSH(ring->arena, *terms, negated ? ratio_neg(ring, term) : term);
}

static bool is_euler(const Expr *formula)
{
    return formula->op == OP_NUMBER && formula->name && formula->value == M_E;
}

static Ratio read_operation(RatioReader *reader, const Expr *formula)
{
    PolyRing *ring = reader->system->ring;
    const Ratio one = ratio_number(ring, 1, 1);
    if (formula->op == OP_POW && is_euler(formula->args[0]))
        return atom_exp(ring, read(reader, formula->args[1]));
    const Ratio a = formula->count > 0 ? read(reader, formula->args[0]) : one;
    const Ratio b = formula->count > 1 ? read(reader, formula->args[1]) : one;
    /* clang-format off */
    switch (formula->op) {
    case OP_NAMED: return a;
    case OP_NEG:   return ratio_neg(ring, a);
    case OP_MUL:   return ratio_mul(ring, a, b);
    case OP_DIV:   return ratio_div(ring, a, b);
    case OP_POW:   return atom_raise(ring, a, b);
    case OP_SQRT:  return atom_raise(ring, a, ratio_number(ring, 1, 2));
    case OP_EXP:   return atom_exp(ring, a);
    case OP_EXPM1: return ratio_sub(ring, atom_exp(ring, a), one);
    case OP_LN:    return atom_ln(ring, a);
    case OP_LOG1P: return atom_ln(ring, ratio_add(ring, a, one));
    case OP_LOG10: return ratio_div(ring, atom_ln(ring, a), atom_ln(ring, ratio_number(ring, 10, 1)));
    default:       break;
    }
    /* clang-format on */
    if (is_euler(formula))
        return atom_exp(ring, one);
    reader->foreign = reader->foreign ? reader->foreign : formula;
    return (Ratio){0};
}

static Ratio read(RatioReader *reader, const Expr *formula)
{
    PolyRing *ring = reader->system->ring;
    const Ratio *known = memo_get(&reader->known, formula);
    if (known)
        return *known;
    Ratio ratio;
    if (formula->op == OP_NUMBER && !formula->name && isfinite(formula->value)) {
        ratio = read_decimal(ring, formula->value);
    } else if (formula->op == OP_SLOT) {
        const Expr *value = reader->system->request->values[formula->slot];
        ratio = value ? read(reader, value) : reader->symbols[formula->slot];
    } else if (expr_is_sum(formula)) {
        Ratios terms = {0};
        read_terms(reader, formula, false, &terms);
        ratio = ratio_sum(ring, terms.items, terms.count);
    } else {
        ratio = read_operation(reader, formula);
    }
    memo_put(&reader->known, formula, arena_copy(ring->arena, &ratio, 1, sizeof ratio));
    return ratio;
}

static bool refuse(const RatioReader *reader, Span source, Error *error)
{
    const PolyRing *ring = reader->system->ring;
    if (reader->foreign)
        return fail_at(error, source,
                       "formulas can be found for sums, products, quotients, powers, exp, ln and "
                       "sqrt, but not for %s; with a value for each parameter the equilibria are "
                       "found as numbers",
                       text_fit(ring->arena, expr_print(ring->arena, reader->foreign, false), 40));
    if (ring->refusals > 0)
        return fail_at(error, source,
                       "this is too large for formulas: multiplied out, it may have %d terms, "
                       "powers up to %d and numbers of %d digits",
                       RING_MAX_TERMS, RING_MAX_DEGREE, (int)(RING_MAX_BITS * log10(2)));
    return fail_at(error, source, "this has no value: it divides by 0, or is not a real number");
}

/* NULL, with an error, for anything but inequalities joined by "and" and "or". */
static const Claim *read_claim(RatioReader *reader, const Expr *condition, Span source,
                               Error *error)
{
    PolyRing *ring = reader->system->ring;
    const Op op = condition->op;
    if (op == OP_AND || op == OP_OR) {
        const Claim *left = read_claim(reader, condition->args[0], source, error);
        const Claim *right = left ? read_claim(reader, condition->args[1], source, error) : NULL;
        return !right ? NULL : (op == OP_AND ? claim_and : claim_or)(ring, left, right);
    }
    if (op < OP_LT || op > OP_GE || expr_reads(condition, 0, reader->system->size + 1)) {
        error_set_at(error, source,
                     "an assumption is an inequality in the parameters, as in a < K");
        return NULL;
    }
    const bool less = op == OP_LT || op == OP_LE;
    if (op == OP_LE || op == OP_GE)
        WORK_LINE(ring->arena, &reader->system->answer->notes, 0,
                  "the case $ is left out; give values to see it",
                  expr_binary(ring->arena, OP_EQ, condition->args[0], condition->args[1]));
    const Ratio larger = read(reader, condition->args[less]);
    const Ratio gap = ratio_sub(ring, larger, read(reader, condition->args[!less]));
    if (ratio_is_defined(gap))
        return ratio_is_zero(gap) ? claim_constant(op == OP_LE || op == OP_GE)
                                  : claim_positive(ring, gap);
    refuse(reader, source, error);
    return NULL;
}

static bool read_assumptions(RatioReader *reader, Error *error)
{
    ExactSystem *system = reader->system;
    PolyRing *ring = system->ring;
    const Claim *assumed = claim_constant(true);
    /* The equations must have a value, and x^p at 0 must be 0. */
    for (int g = 0; g < ring->count; g++) {
        const Generator *atom = &ring->generators[g];
        if (atom->kind == GENERATOR_POWER && (atom->reads & ring->variables))
            assumed = claim_and(ring, assumed, claim_positive(ring, atom->exponent));
    }
    for (int i = 0; i < system->request->assumptions.count; i++) {
        const Formula *assumption = &system->request->assumptions.items[i];
        const Claim *claim = read_claim(reader, assumption->expr, assumption->source, error);
        if (!claim)
            return false;
        assumed = claim_and(ring, assumed, claim);
        if (claim_is_impossible(ring, assumed))
            return fail_at(error, assumption->source,
                           "no values meet this and what else is assumed; a parameter is positive "
                           "unless its range or an assumption such as a < 0 says otherwise");
    }
    GeneratorSet constants = 0;
    for (int g = 0; g < ring->count; g++)
        constants |= ring->generators[g].reads & ring->variables ? 0 : GENERATOR(g);
    const Ratios domains = atom_domains(ring, constants);
    for (int i = 0; i < domains.count; i++)
        assumed = claim_and(ring, assumed, claim_positive(ring, domains.items[i]));
    system->former.known = system->former.favoured = assumed;
    const Claims parts = claim_parts(ring, assumed, CLAIM_ALL);
    for (int i = 0; i < parts.count; i++)
        LIST_PUSH(ring->arena, system->answer->assumptions,
                  inequality_of(&system->former, parts.items[i], 0));
    return true;
}

static bool check_model(const Model *model, Error *error)
{
    if (!model_has(model, HAS_PLAIN_EQUATIONS))
        return fail(error, "formulas can be found for flows and maps, but this is %s",
                    model_kind_name(model));
    if (model->variable_count > EXACT_MAX_VARIABLES)
        return fail(error, "formulas can be found for up to %d variables, but this model has %d",
                    EXACT_MAX_VARIABLES, model->variable_count);
    for (int i = 0; i < model->equation_count; i++)
        if (expr_reads_slot(model->equations[i].expr, SLOT_TIME))
            return fail_at(error, model->equations[i].source,
                           "this equation changes with time, so the model has no equilibria");
    return true;
}

static void add_symbols(RatioReader *reader, Exprs symbols, GeneratorKind kind)
{
    ExactSystem *system = reader->system;
    PolyRing *ring = system->ring;
    for (int i = 0; i < symbols.count; i++) {
        const int slot = symbols.items[i]->slot;
        const bool is_signed = system->request->is_signed[slot];
        const int index =
            poly_ring_add(ring, (Generator){kind, symbols.items[i], .is_signed = is_signed});
        reader->symbols[slot] = ring->generators[index].value;
        if (kind == GENERATOR_VARIABLE)
            system->answer->signed_variables |= (unsigned)is_signed << slot;
        else if (!is_signed)
            LIST_PUSH(ring->arena, system->answer->positive, symbols.items[i]);
    }
}

bool system_read(Arena *arena, const ExactRequest *request, ExactAnswer *answer,
                 ExactSystem *system, Error *error)
{
    const Model *model = request->model;
    *system = (ExactSystem){.request = request,
                            .answer = answer,
                            .size = model->variable_count,
                            .is_map = model_has(model, HAS_WHOLE_STEPS)};
    if (!check_model(model, error))
        return false;
    bool seen[MODEL_MAX_SLOTS] = {0};
    for (int i = 0; i < system->size; i++) {
        LIST_PUSH(arena, answer->variables, expr_slot(arena, i + 1, model->quantities[i + 1].name));
        list_symbols(arena, request, model->equations[i].expr, seen, &answer->parameters);
    }
    for (int i = 0; i < request->assumptions.count; i++)
        list_symbols(arena, request, request->assumptions.items[i].expr, seen, &answer->parameters);
    if (answer->parameters.count > EXACT_MAX_PARAMETERS)
        return fail(error,
                    "formulas can hold up to %d parameters, but this model has %d: give some "
                    "of them values",
                    EXACT_MAX_PARAMETERS, answer->parameters.count);
    PolyRing *ring = system->ring =
        poly_ring_new(arena, 2 * system->size + answer->parameters.count, EXACT_SECONDS);
    system->former = (Former){ring, claim_constant(true), claim_constant(true)};
    refute_allow(ring);
    RatioReader reader = {system, .known = {.arena = arena}};
    add_symbols(&reader, answer->variables, GENERATOR_VARIABLE);
    add_symbols(&reader, answer->parameters, GENERATOR_PARAMETER);
    for (int i = 0; i < system->size; i++) {
        const Ratio right = read(&reader, model->equations[i].expr);
        system->changes[i] = system->is_map ? ratio_sub(ring, right, reader.symbols[i + 1]) : right;
        if (!ratio_is_defined(system->changes[i]))
            return refuse(&reader, model->equations[i].source, error);
    }
    return read_assumptions(&reader, error);
}

const Expr *system_equation(const ExactSystem *system, const Expr *left, Ratio right)
{
    return expr_binary(system->ring->arena, OP_EQ, left, form_of(&system->former, right));
}

static const Expr *equals_zero(Arena *arena, const Expr *left)
{
    return expr_binary(arena, OP_EQ, left, expr_number(arena, 0));
}

const Expr *system_whole_equation(const ExactSystem *system, Ratio a)
{
    return equals_zero(system->ring->arena, form_of(&system->former, a));
}

const Expr *system_zero_equation(const ExactSystem *system, Ratio a)
{
    PolyRing *ring = system->ring;
    Ratio bare = {.scale = ratio_number(ring, fmpq_sgn(a.scale), 1).scale};
    for (int i = 0; i < a.count; i++)
        if (a.factors[i].power > 0 && (a.factors[i].prime->reads & ring->variables))
            bare = ratio_mul(ring, bare, (Ratio){ring->one, &a.factors[i], 1});
    const Expr *plain = form_of(&system->former, bare.count ? bare : a);
    const Expr *divided =
        form_of(&system->former, ratio_div(ring, bare, ratio_denominator(ring, a)));
    if (bare.count && divided && divided->op != OP_DIV &&
        form_length(divided) <= form_length(plain))
        plain = divided;
    return equals_zero(ring->arena, plain->op == OP_NEG ? plain->args[0] : plain);
}
