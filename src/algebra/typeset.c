#include "algebra/typeset.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    const Typesetter *typesetter;
    Builder out;
} Compositor;

static void set(Compositor *to, const Expr *formula, Binding loosest);

static const char *set_apart(const Compositor *like, const Expr *formula, Binding loosest)
{
    Compositor apart = {like->typesetter, builder_new(like->out.arena)};
    set(&apart, formula, loosest);
    return apart.out.text;
}

static Binding binding_of(const Compositor *to, const Expr *formula)
{
    if (formula->op == OP_NUMBER && formula->value < 0)
        return BINDS_SIGN;
    if (formula->op == OP_DIV && to->typesetter->notation == NOTATION_LATEX)
        return BINDS_POWER;
    if (formula->op == OP_EXP && to->typesetter->notation != NOTATION_CODE)
        return BINDS_POWER;
    return operators[formula->op].text ? operators[formula->op].binding : BINDS_ATOM;
}

/* \alpha_{1}, \mathit{birth}, \mu_{\mathrm{egg}} */
static void set_latex_name(Builder *out, const char *name)
{
    name = name_fold(out->arena, name, strlen(name));
    const size_t length = strcspn(name, "_0123456789'(");
    const char *stem = arena_text(out->arena, name, length), *rest = name + length;
    if (name_pretty(out->arena, stem) != stem)
        builder_printf(out, "\\%s", stem);
    else
        builder_printf(out, text_width(stem) > 1 ? "\\mathit{%s}" : "%s", stem);
    rest += *rest == '_';
    const size_t below = strcspn(rest, "'(");
    if (below > 0) {
        const bool is_word = below > 1 && isalpha((unsigned char)*rest);
        builder_add(out, is_word ? "_{\\mathrm{" : "_{");
        for (size_t i = 0; i < below; i++)
            builder_printf(out, rest[i] == '_' ? "\\%c" : "%c", rest[i]);
        builder_add(out, is_word ? "}}" : "}");
    }
    builder_add(out, rest + below);
}

static void set_name(Compositor *to, const char *name)
{
    Arena *arena = to->out.arena;
    if (to->typesetter->notation == NOTATION_LATEX)
        set_latex_name(&to->out, name);
    else if (to->typesetter->notation == NOTATION_TEXTBOOK)
        builder_add(&to->out, name_pretty(arena, name));
    else
        builder_add(&to->out, name_fold(arena, name, strlen(name)));
}

/* One letter, perhaps with digits. */
static bool is_letter(const Compositor *to, const Expr *formula)
{
    if (formula->op == OP_POW && to->typesetter->notation == NOTATION_TEXTBOOK &&
        (expr_is_number(formula->args[1], 2) || expr_is_number(formula->args[1], 3)))
        formula = formula->args[0];
    if (formula->op != OP_SLOT)
        return false;
    const char *rest = set_apart(to, formula, BINDS_OR);
    text_next(&rest);
    return strspn(rest, "0123456789") == strlen(rest);
}

static void collect_factors(const Compositor *to, const Expr *formula, Exprs *factors)
{
    if (formula->op != OP_MUL) {
        LIST_PUSH(to->out.arena, *factors, formula);
        return;
    }
    collect_factors(to, formula->args[0], factors);
    collect_factors(to, formula->args[1], factors);
}

/* Whether letters that stand together could be read as another name. */
static bool spells_a_name(const Compositor *to, Strings texts)
{
    const Scope *names = to->typesetter->names;
    for (int first = 0; first < texts.count; first++) {
        const char *run = texts.items[first];
        for (int last = first + 1; last < texts.count; last++) {
            run = arena_printf(to->out.arena, "%s%s", run, texts.items[last]);
            if (builtin_find(run) || name_pretty(to->out.arena, run) != run ||
                (names && scope_find(names, run)))
                return true;
        }
    }
    return false;
}

static void set_product(Compositor *to, const Expr *product)
{
    Exprs factors = {0};
    Strings texts = {0};
    collect_factors(to, product, &factors);
    bool spaced = false;
    for (int i = 0; i < factors.count; i++) {
        const Expr *factor = factors.items[i];
        const bool leads_with_sign = i == 0 && binding_of(to, factor) == BINDS_SIGN;
        LIST_PUSH(to->out.arena, texts,
                  set_apart(to, factor, leads_with_sign ? BINDS_SIGN : BINDS_POWER));
        spaced = spaced || (factor->op == OP_SLOT && !is_letter(to, factor));
    }
    spaced = spaced || spells_a_name(to, texts);
    for (int i = 0; i < factors.count; i++) {
        const Expr *factor = factors.items[i], *before = factors.items[i > 0 ? i - 1 : 0];
        const bool is_number = isdigit((unsigned char)*texts.items[i]);
        const bool after_bracket =
            i > 0 && *texts.items[i - 1] == '(' && binding_of(to, before) < BINDS_POWER;
        before = before->op == OP_NEG ? before->args[0] : before;
        const bool is_exponent =
            strchr("eE", *texts.items[i]) && isdigit((unsigned char)texts.items[i][1]);
        const bool after_digits = before->op == OP_NUMBER && !is_exponent; /* 2e3 is a number */
        const bool closes_up =
            *texts.items[i] == '('
                ? after_bracket || after_digits || before->op == OP_SLOT || is_letter(to, before)
                : is_letter(to, factor) && !spaced &&
                      (after_bracket || after_digits || is_letter(to, before));
        const char *joint = to->typesetter->notation == NOTATION_CODE ? "*"
                            : to->typesetter->notation == NOTATION_LATEX
                                ? (is_number ? " \\cdot " : " ")
                            : is_number ? "*"
                            : closes_up ? ""
                                        : " ";
        builder_printf(&to->out, "%s%s", i > 0 ? joint : "", texts.items[i]);
    }
}

static void set_power(Compositor *to, const char *base, const Expr *exponent)
{
    /* In LaTeX, a stacked fraction up there would be too small to read. */
    if (to->typesetter->notation == NOTATION_LATEX)
        builder_printf(&to->out, "%s^{%s}", base,
                       exponent->op == OP_DIV
                           ? arena_printf(to->out.arena, "%s/%s",
                                          set_apart(to, exponent->args[0], BINDS_PRODUCT),
                                          set_apart(to, exponent->args[1], BINDS_POWER))
                           : set_apart(to, exponent, BINDS_OR));
    else if (to->typesetter->notation == NOTATION_TEXTBOOK &&
             (expr_is_number(exponent, 2) || expr_is_number(exponent, 3)))
        builder_printf(&to->out, "%s%s", base, expr_is_number(exponent, 2) ? "²" : "³");
    else
        builder_printf(&to->out, "%s^%s", base, set_apart(to, exponent, BINDS_ATOM));
}

static void set_call(Compositor *to, const Expr *call)
{
    const Scope *names = to->typesetter->names;
    const bool latex = to->typesetter->notation == NOTATION_LATEX;
    if (call->op == OP_EXP && to->typesetter->notation != NOTATION_CODE &&
        !(names && scope_find(names, "e"))) {
        if (expr_is_number(call->args[0], 1))
            builder_add(&to->out, "e");
        else
            set_power(to, "e", call->args[0]);
        return;
    }

    Strings arguments = {0};
    for (int i = 0; i < call->count; i++)
        LIST_PUSH(to->out.arena, arguments, set_apart(to, call->args[i], BINDS_OR));
    const char *inside = text_join(to->out.arena, arguments, ", ");
    if (latex && call->op == OP_SQRT)
        builder_printf(&to->out, "\\sqrt{%s}", inside);
    else
        builder_printf(&to->out, latex ? "\\%s\\left(%s\\right)" : "%s(%s)", builtin_name_of(call),
                       inside);
}

static void set_infix(Compositor *to, const Expr *formula)
{
    static const char *const latex[OP_COUNT] = {[OP_LE] = " \\le ",
                                                [OP_GE] = " \\ge ",
                                                [OP_NE] = " \\ne ",
                                                [OP_AND] = "$ and $",
                                                [OP_OR] = "$ or $"};
    const Op op = formula->op;
    const Expr *left = formula->args[0], *right = formula->args[1];
    if (op == OP_DIV && to->typesetter->notation == NOTATION_LATEX) {
        builder_printf(&to->out, "\\frac{%s}{%s}", set_apart(to, left, BINDS_OR),
                       set_apart(to, right, BINDS_OR));
        return;
    }
    /* Few readers are sure that "and" binds before "or". */
    const Binding binding = op == OP_OR ? BINDS_AND : operators[op].binding;
    set(to, left,
        op == OP_OR && left->op == OP_OR                      ? BINDS_OR
        : op == OP_OR || (op == OP_DIV && left->op == OP_DIV) ? binding + 1
                                                              : binding);
    builder_add(&to->out, to->typesetter->notation == NOTATION_LATEX && latex[op]
                              ? latex[op]
                              : operators[op].text);
    const bool is_signed = binding_of(to, right) == BINDS_SIGN && binding >= BINDS_SUM;
    set(to, right, is_signed ? BINDS_ATOM : binding + (op != OP_AND));
}

static void set(Compositor *to, const Expr *formula, Binding loosest)
{
    const bool bracketed = binding_of(to, formula) < loosest;
    const bool grows =
        to->typesetter->notation == NOTATION_LATEX && binding_of(to, formula) > BINDS_COMPARE;
    builder_add(&to->out, !bracketed ? "" : grows ? "\\left(" : "(");
    if (formula->op == OP_NUMBER && (!formula->name || isdigit((unsigned char)*formula->name))) {
        builder_add(&to->out, formula->name ? formula->name : number_exact(formula->value).text);
    } else if (formula->op == OP_NUMBER || formula->op == OP_SLOT || formula->op == OP_NAMED) {
        set_name(to, formula->name);
    } else if (formula->op == OP_MUL) {
        set_product(to, formula);
    } else if (formula->op == OP_POW) {
        set_power(to, set_apart(to, formula->args[0], BINDS_ATOM), formula->args[1]);
    } else if (!operators[formula->op].text) {
        set_call(to, formula);
    } else if (formula->count == 1) {
        builder_add(&to->out, operators[formula->op].text);
        set(to, formula->args[0], formula->op == OP_NEG ? BINDS_PRODUCT : BINDS_ATOM);
    } else {
        set_infix(to, formula);
    }
    builder_add(&to->out, !bracketed ? "" : grows ? "\\right)" : ")");
}

const char *typeset_formula(const Typesetter *typesetter, const Expr *formula)
{
    const Compositor like = {typesetter, {.arena = typesetter->arena}};
    return set_apart(&like, formula, BINDS_OR);
}

const char *typeset_condition(const Typesetter *typesetter, const Expr *condition)
{
    if (condition->op != OP_NUMBER)
        return typeset_formula(typesetter, condition);
    return condition->value != 0 ? "true" : "false";
}

const char *typeset_list(const Typesetter *typesetter, Exprs items, int columns,
                         const char *brackets)
{
    Builder text = builder_new(typesetter->arena);
    for (int i = 0; i < items.count; i++) {
        builder_add(&text, i > 0 ? ", " : "");
        if (columns > 1 && i % columns == 0)
            builder_add_bytes(&text, brackets, 1);
        builder_add(&text, typeset_formula(typesetter, items.items[i]));
        if (columns > 1 && i % columns == columns - 1)
            builder_add_bytes(&text, brackets + 1, 1);
    }
    return text.text;
}
