/* A key, however it is spelt and scaled, is right; its figure at another scale is not. */
#include "support/lessons.h"

#include "base/builder.h"

enum { KEYS = 40, SPELLINGS = 30 };

typedef struct {
    const char *words;
    double size;
    char decimal_mark; /* that goes with the words, or 0 for either */
} TrialUnit;

/* The lesson's unit is the first of each family. */
static const TrialUnit families[][6] = {
    {{"million people", 1e6, '.'},
     {"people", 1, 0},
     {"thousand", 1e3, '.'},
     {"bn", 1e9, '.'},
     {"mil", 1e3, ','},
     {"milhões de pessoas", 1e6, ','}},
    {{"years", 365, 0},
     {"days", 1, 0},
     {"weeks", 7, 0},
     {"meses", 365.0 / 12, 0},
     {"h", 1.0 / 24, 0},
     {"Jahre", 365, 0}},
    {{"per day", 1, 0},
     {"/week", 1.0 / 7, 0},
     {"a year", 1.0 / 365, 0},
     {"h^-1", 24, 0},
     {"% per day", 0.01, 0},
     {"por dia", 1, 0}},
    {{"thousand tonnes a year", 1e6, '.'},
     {"kg/yr", 1, 0},
     {"t per month", 12e3, 0},
     {"Mt", 1e9, 0},
     {"mil toneladas por ano", 1e6, ','},
     {"tonnes daily", 365e3, 0}},
};

static const struct {
    const char *thousands;
    char decimal_mark;
} styles[] = {{"", '.'}, {",", '.'}, {" ", '.'},     {"'", '.'},
              {"", ','}, {".", ','}, {"\u00a0", ','}};

static int pick(uint64_t *seed, int count)
{
    return (int)(test_random(seed) * count);
}

/* Five digits or more, so that no mark can be read in two ways. */
static const char *spelt(double value, char wanted_mark, uint64_t *seed)
{
    static const char *const powers[] = {"e", "E", " x 10^", "*10^", " × 10^"};
    int style;
    do
        style = pick(seed, COUNT_OF(styles));
    while (wanted_mark && styles[style].decimal_mark != wanted_mark);
    const int exponent = (int)floor(log10(value));
    const bool scientific = pick(seed, 3) == 0;
    const char *plain =
        scientific ? arena_printf(test_arena(), "%.4f", value / pow(10, exponent))
                   : arena_printf(test_arena(), "%.*f", exponent < 0 ? 4 - exponent : 4, value);
    const int whole = (int)strcspn(plain, ".");
    Builder out = builder_new(test_arena());
    for (int i = 0; i < whole; i++)
        builder_printf(&out, "%s%c", i && (whole - i) % 3 == 0 ? styles[style].thousands : "",
                       plain[i]);
    builder_printf(&out, "%c%s", styles[style].decimal_mark, plain + whole + 1);
    if (scientific)
        builder_printf(&out, "%s%d", powers[pick(seed, COUNT_OF(powers))], exponent);
    return out.text;
}

static void expect(Session *session, const char *figure, const char *unit, Verdict verdict,
                   uint64_t *seed)
{
    static const char *const before[] = {"", "", "about ", "y = ", "≈ ", "It is ", "cerca de "};
    static const char *const after[] = {"", "", ".", "!", " or so"};
    const char *typed =
        arena_printf(test_arena(), "%s%s %s%s", before[pick(seed, COUNT_OF(before))], figure, unit,
                     after[pick(seed, COUNT_OF(after))]);
    Marking marking;
    Error error;
    assert_true(number_question.mark(session->sheet, typed, &marking, &error));
    if (marking.verdict != verdict)
        fail_msg("'%s' for %.*s %s: %s", typed,
                 SPAN_ARGS(session_step(session)->question.key.source),
                 session_step(session)->question.units[0].name,
                 marking.remark ? marking.remark : "no remark");
}

static void a_key_is_right_in_any_spelling_and_only_at_its_scale(void **state)
{
    uint64_t seed = 9;
    for (int i = 0; i < KEYS; i++) {
        const TrialUnit *family = families[i % COUNT_OF(families)];
        const double key = pow(10, 6 * test_random(&seed) - 2);
        Session *session = test_session(
            arena_printf(test_arena(), LESSON "[step s]\nask = Well?\nnumber = %.17g\nunit = %s\n",
                         key, family->words),
            NULL);
        for (int j = 0; j < SPELLINGS; j++) {
            const TrialUnit *unit = &family[pick(&seed, 6)], *other = &family[pick(&seed, 6)];
            const double value = key * family->size / unit->size;
            expect(session, spelt(value, unit->decimal_mark, &seed), unit->words, VERDICT_RIGHT,
                   &seed);
            /* "1984 people" for 1984 million is asked about, and costs nothing. */
            const bool sloppy = strcmp(other->words, "people") == 0 && unit->size == family->size;
            /* Nor does "2 thousand", which may be so many of the millions. */
            const bool unsure = i % COUNT_OF(families) == 0 && other->size == 1e3 && value < 1000;
            if (other->size != unit->size)
                expect(session, spelt(value, other->decimal_mark, &seed), other->words,
                       sloppy || unsure ? VERDICT_UNREAD : VERDICT_WRONG, &seed);
        }
    }
}

/* The forms that are refused must be refused alike, whether or not their figure is the key. */
static void a_reply_that_costs_nothing_tells_nothing(void **state)
{
    static const char *const forms[] = {"%s squared", "%s kg",     "more than %s", "%s or 1",
                                        "not %s",     "%s flurb",  "t < %s",       "%s K/600",
                                        "%s (K/2)",   "%s per day"};
    Session *session =
        test_session(LESSON "[step s]\nask = Well?\nnumber = 300\nunit = years\n", NULL);
    for (int i = 0; i < COUNT_OF(forms); i++) {
        const char *replies[2];
        for (int right = 0; right < 2; right++) {
            const char *at = strstr(forms[i], "%s");
            const char *typed = arena_printf(test_arena(), "%.*s%s%s", (int)(at - forms[i]),
                                             forms[i], right ? "300" : "700", at + 2);
            assert_int_equal(session_answer(session, typed), VERDICT_UNREAD);
            replies[right] = session->reply;
        }
        assert_string_equal(replies[0], replies[1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_key_is_right_in_any_spelling_and_only_at_its_scale),
        cmocka_unit_test(a_reply_that_costs_nothing_tells_nothing),
    };
    return RUN_TESTS(tests);
}
