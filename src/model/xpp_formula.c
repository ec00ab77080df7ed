/* XPPAUT's formulas, respelt as ours. They need a parser of their own because XPPAUT binds
 * differently: a comparison as tightly as a power, & as a product, | as a sum, all from the left.
 */
#include "model/xpp.h"

#include <ctype.h>
#include <string.h>

typedef enum { LEVEL_SUM, LEVEL_PRODUCT, LEVEL_POWER, LEVEL_ATOM } XppLevel;

/* Longer signs come before their beginnings. */
static const struct {
    const char *theirs, *ours;
    XppLevel level;
    bool is_test; /* it binds loosely in our spelling, and so is written in brackets */
} infixes[] = {
    {"**", "^", LEVEL_POWER, false},     {"^", "^", LEVEL_POWER, false},
    {"<=", " <= ", LEVEL_POWER, true},   {">=", " >= ", LEVEL_POWER, true},
    {"==", " == ", LEVEL_POWER, true},   {"!=", " != ", LEVEL_POWER, true},
    {"<", " < ", LEVEL_POWER, true},     {">", " > ", LEVEL_POWER, true},
    {"*", "*", LEVEL_PRODUCT, false},    {"/", "/", LEVEL_PRODUCT, false},
    {"&", " and ", LEVEL_PRODUCT, true}, {"+", " + ", LEVEL_SUM, false},
    {"-", " - ", LEVEL_SUM, false},      {"|", " or ", LEVEL_SUM, true},
};

/* $1 and $2 are the arguments. */
static const struct {
    const char *name;
    int count;
    const char *ours;
} functions[] = {
    {"exp", 1, "exp($1)"},
    {"ln", 1, "ln($1)"},
    {"log", 1, "ln($1)"},
    {"log10", 1, "log10($1)"},
    {"sqrt", 1, "sqrt($1)"},
    {"abs", 1, "abs($1)"},
    {"sin", 1, "sin($1)"},
    {"cos", 1, "cos($1)"},
    {"tan", 1, "tan($1)"},
    {"asin", 1, "ArcSin($1)"},
    {"acos", 1, "ArcCos($1)"},
    {"atan", 1, "atan($1)"},
    {"sinh", 1, "sinh($1)"},
    {"cosh", 1, "cosh($1)"},
    {"tanh", 1, "tanh($1)"},
    {"erf", 1, "Erf($1)"},
    {"erfc", 1, "(1 - Erf($1))"},
    {"sign", 1, "sign($1)"},
    {"heav", 1, "($1 >= 0)"},
    {"flr", 1, "floor($1)"},
    {"min", 2, "min($1, $2)"},
    {"max", 2, "max($1, $2)"},
    {"mod", 2, "mod($1, $2)"},
    {"atan2", 2,
     "if($2 == 0, sign($1)*pi/2, atan(($1)/($2)) + if($2 > 0, 0, if($1 < 0, -pi, pi)))"},
};

static const struct {
    const char *name, *refusal;
} lacking[] = {
    {"delay", "delay(...) is a delay, which poptutor cannot solve yet"},
    {"del_shft", "del_shft(...) is a delay, which poptutor cannot solve yet"},
    {"int", "poptutor lacks integral equations (int)"},
    {"ran", "poptutor lacks random numbers in a formula (ran)"},
    {"normal", "poptutor lacks random numbers in a formula (normal)"},
    {"poisson", "poptutor lacks random numbers in a formula (poisson)"},
    {"sum", "poptutor lacks sums over an array (sum)"},
    {"shift", "poptutor lacks arrays (shift)"},
    {"besselj", "poptutor lacks Bessel functions (besselj)"},
    {"bessely", "poptutor lacks Bessel functions (bessely)"},
    {"besseli", "poptutor lacks Bessel functions (besseli)"},
    {"lgamma", "poptutor lacks the gamma function (lgamma)"},
};

typedef struct {
    XppFile *file;
    XppName *owner;
    const char *at;
    int nesting;
} Translator;

typedef struct {
    const char *text; /* NULL after an error */
    bool is_power;    /* a^b without brackets */
    bool is_test;     /* a comparison that had no brackets in the file */
} Phrase;

static Phrase phrase(Translator *translator, XppLevel level);

static Span ahead(const Translator *translator)
{
    const Span formula = translator->owner->formula;
    return span_part(formula, translator->at, formula.end);
}

static Phrase refuse(const Translator *translator, Span place, const char *message)
{
    problems_add_at(translator->file->problems, place, "%s", message);
    return (Phrase){0};
}

static bool take(Translator *translator, const char *word)
{
    const Span rest = ahead(translator);
    const char *end = rest.start + strlen(word);
    if ((ptrdiff_t)strlen(word) > rest.end - rest.start ||
        !span_is((Span){rest.start, end, NULL}, word))
        return false;
    translator->at = end;
    return true;
}

/* After `opening`: a formula and then `closing`. */
static const char *between(Translator *translator, const char *opening, const char *closing)
{
    Arena *arena = translator->file->arena;
    if (!take(translator, opening))
        return refuse(translator, ahead(translator),
                      arena_printf(arena, "expected '%s' here", opening))
            .text;
    const char *text = phrase(translator, LEVEL_SUM).text;
    if (text && !take(translator, closing))
        return refuse(translator, ahead(translator),
                      arena_printf(arena, "expected '%s' here", closing))
            .text;
    return text;
}

static bool read_arguments(Translator *translator, int count, Strings *arguments)
{
    for (int i = 0; i < count; i++) {
        const char *text = between(translator, i ? "" : "(", i + 1 < count ? "," : ")");
        if (!text)
            return false;
        LIST_PUSH(translator->file->arena, *arguments, text);
    }
    return true;
}

/* An argument is renamed if the model has its name, so that it can mean nothing else. */
static const char *argument_name(const XppFile *file, Span argument)
{
    const char *name = span_text(file->arena, argument);
    while (xpp_find(file, span_of(file->arena, name)) >= 0 ||
           span_is(span_of(file->arena, name), "t"))
        name = arena_printf(file->arena, "%s_", name);
    return name;
}

const char *xpp_heading(const XppFile *file, const XppName *name)
{
    Builder heading = builder_new(file->arena);
    builder_add(&heading, name->name);
    for (int i = 0; i < name->arguments.count; i++)
        builder_printf(&heading, "%s%s", i ? ", " : "(",
                       argument_name(file, name->arguments.items[i]));
    builder_add(&heading, name->arguments.count ? ")" : "");
    return heading.text;
}

static Phrase own_name(Translator *translator, int index)
{
    Arena *arena = translator->file->arena;
    const XppName *name = &translator->file->names.items[index];
    LIST_PUSH(arena, translator->owner->uses, index);
    Strings arguments = {0};
    if (!read_arguments(translator, name->arguments.count, &arguments))
        return (Phrase){0};
    Builder call = builder_new(arena);
    builder_add(&call, name->name);
    for (int i = 0; i < arguments.count; i++)
        builder_printf(&call, "%s%s", i ? ", " : "(", arguments.items[i]);
    builder_add(&call, arguments.count ? ")" : "");
    return (Phrase){.text = call.text};
}

static Phrase known_function(Translator *translator, int index)
{
    Strings arguments = {0};
    if (!read_arguments(translator, functions[index].count, &arguments) || !arguments.items)
        return (Phrase){0};
    Builder call = builder_new(translator->file->arena);
    for (const char *at = functions[index].ours; *at; at++) {
        if (*at == '$')
            builder_add(&call, arguments.items[*++at - '1']);
        else
            builder_add_bytes(&call, at, 1);
    }
    return (Phrase){.text = call.text};
}

static Phrase choice(Translator *translator)
{
    const char *parts[3];
    static const char *const words[] = {"", "then", "else"};
    for (int i = 0; i < 3; i++) {
        if (!take(translator, words[i]))
            return refuse(translator, ahead(translator),
                          "XPPAUT writes a choice as if(...)then(...)else(...)");
        if (!(parts[i] = between(translator, "(", ")")))
            return (Phrase){0};
    }
    return (Phrase){.text = arena_printf(translator->file->arena, "if(%s, %s, %s)", parts[0],
                                         parts[1], parts[2])};
}

static Phrase word(Translator *translator, Span name)
{
    const XppFile *file = translator->file;
    const char *text = span_text(file->arena, name);
    translator->at = name.end;
    for (int i = 0; i < translator->owner->arguments.count; i++)
        if (span_is(translator->owner->arguments.items[i], text))
            return (Phrase){.text = argument_name(file, translator->owner->arguments.items[i])};
    if (xpp_find(file, name) >= 0)
        return own_name(translator, xpp_find(file, name));
    if (span_is(name, "t") || span_is(name, "pi"))
        return (Phrase){.text = span_is(name, "t") ? "t" : "pi"};
    if (span_is(name, "if"))
        return choice(translator);
    if (span_is(name, "not")) {
        const char *operand = phrase(translator, LEVEL_POWER).text; /* it binds as a sign does */
        return (Phrase){.text = operand ? arena_printf(file->arena, "(%s == 0)", operand) : NULL};
    }
    for (int i = 0; i < COUNT_OF(functions); i++)
        if (span_is(name, functions[i].name))
            return known_function(translator, i);
    for (int i = 0; i < COUNT_OF(lacking); i++)
        if (span_is(name, lacking[i].name))
            return refuse(translator, name, lacking[i].refusal);
    if (file->has_gaps)
        return (Phrase){0};
    return refuse(translator, name,
                  arena_printf(file->arena, "the file does not define '%s'", text));
}

static const char *past_number(const char *at)
{
    at += strspn(at, "0123456789.");
    if (*at != 'e' && *at != 'E')
        return at;
    const char *power = at + 1 + (at[1] == '-' || at[1] == '+');
    return isdigit((unsigned char)*power) ? power + strspn(power, "0123456789") : at;
}

static Phrase atom(Translator *translator)
{
    Arena *arena = translator->file->arena;
    const Span rest = ahead(translator);
    const char *end = rest.start;
    if (span_empty(rest))
        return refuse(translator, rest, "a number or a name is missing at the end");
    if (*end == '(') {
        const char *inside = between(translator, "(", ")");
        return (Phrase){.text = inside ? arena_printf(arena, "(%s)", inside) : NULL};
    }
    if (*end == '-' || *end == '+') {
        translator->at = end + 1;
        Phrase operand = phrase(translator, LEVEL_POWER);
        operand.text = operand.text ? arena_printf(arena, "%c%s", *end, operand.text) : NULL;
        operand.is_power = true; /* as a base it needs brackets */
        return operand;
    }
    if (isdigit((unsigned char)*end) || *end == '.') {
        const Span digits = span_part(rest, end, translator->at = past_number(end));
        double value;
        if (!number_read(span_text(arena, digits), &value))
            return refuse(translator, digits, "this is no number");
        return (Phrase){.text = arena_printf(arena, "%s", number_exact(value).text)};
    }
    while (end < rest.end && (isalnum((unsigned char)*end) || *end == '_'))
        end++;
    if (end == rest.start)
        return refuse(translator, rest,
                      *end == '[' ? "poptutor lacks arrays, such as x[j]; write each line out"
                                  : "expected a number or a name here");
    return word(translator, span_part(rest, rest.start, end));
}

static int take_infix(Translator *translator, XppLevel level)
{
    const char *start = translator->at;
    for (int i = 0; i < COUNT_OF(infixes); i++) {
        if (!take(translator, infixes[i].theirs))
            continue;
        if (infixes[i].level == level)
            return i;
        break;
    }
    translator->at = start;
    return -1;
}

static Phrase join(const Translator *translator, Span place, Phrase left, int sign, Phrase right)
{
    const bool is_power = infixes[sign].level == LEVEL_POWER && !infixes[sign].is_test;
    if ((!infixes[sign].is_test && (left.is_test || right.is_test)) || (is_power && left.is_power))
        problems_warn_at(
            translator->file->problems, place,
            "this is read as XPPAUT reads it, where a + b > c is a + (b > c) and a^b^c "
            "is (a^b)^c; add brackets to say which you mean");
    Arena *arena = translator->file->arena;
    const char *base =
        is_power && left.is_power ? arena_printf(arena, "(%s)", left.text) : left.text;
    const char *text = arena_printf(arena, "%s%s%s", base, infixes[sign].ours, right.text);
    if (!infixes[sign].is_test)
        return (Phrase){text, .is_power = is_power};
    return (Phrase){arena_printf(arena, "(%s)", text),
                    .is_test = infixes[sign].level == LEVEL_POWER};
}

static Phrase phrase(Translator *translator, XppLevel level)
{
    if (level == LEVEL_ATOM) {
        if (++translator->nesting > EXPR_MAX_NESTING)
            return refuse(translator, ahead(translator),
                          arena_printf(translator->file->arena,
                                       "this formula is nested too deeply (%d levels are safe)",
                                       EXPR_MAX_NESTING - 1));
        const Phrase read = atom(translator);
        translator->nesting--;
        return read;
    }
    Phrase left = phrase(translator, level + 1);
    while (left.text) {
        const Span place = ahead(translator);
        if (strlen(left.text) > XPP_MAX_FORMULA)
            return refuse(translator, place,
                          arena_printf(translator->file->arena,
                                       "written out, this formula has more than %d bytes",
                                       XPP_MAX_FORMULA));
        const int sign = take_infix(translator, level);
        if (sign < 0)
            break;
        const Phrase right = phrase(translator, level + 1);
        left = right.text ? join(translator, place, left, sign, right) : right;
    }
    return left;
}

const char *xpp_formula(XppFile *file, XppName *name)
{
    Translator translator = {file, name, name->formula.start, 0};
    const char *text = phrase(&translator, LEVEL_SUM).text;
    const Span rest = ahead(&translator);
    if (!text || span_empty(rest))
        return text;
    return refuse(&translator, rest,
                  *rest.start == '['
                      ? "poptutor lacks arrays, such as x[j]; write each line out"
                      : "expected an operator here; XPPAUT needs a * in every product")
        .text;
}
