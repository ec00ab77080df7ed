/* Answers as students type them. The verdicts are model-labelled. */
#include "support/lessons.h"

#include <string.h>

/* Answers are parted by " | ". */
typedef struct {
    const char *keys;
    const char *right;
    const char *wrong; /* these cost a try */
    const char *asked; /* these cost nothing */
} AnswerCase;

static int count_misses(const char *keys, const char *answers, Verdict expected)
{
    static const char *const names[] = {"asked again", "wrong", "right"};
    const char *ask = strstr(keys, "ask =") ? "" : "ask = What is it?\n";
    const char *model = strstr(keys, "[equations]") ? "[lesson]\ntitle = Trial\n" : LESSON;
    Session *session =
        test_session(arena_printf(test_arena(), "%s[step s]\n%s%s\n", model, ask, keys), NULL);
    int misses = 0;
    for (const char *end; answers; answers = end ? end + 3 : NULL) {
        end = strstr(answers, " | ");
        const char *typed =
            arena_text(test_arena(), answers, end ? (size_t)(end - answers) : strlen(answers));
        Marking marking;
        Error error;
        assert_true(
            session_step(session)->question.kind->mark(session->sheet, typed, &marking, &error));
        assert_true(marking.verdict != VERDICT_UNREAD || marking.remark);
        if (marking.verdict == expected)
            continue;
        misses++;
        print_error("%.50s: '%s' is %s, not %s. %s\n", keys, typed, names[marking.verdict],
                    names[expected], marking.remark ? marking.remark : "");
    }
    return misses;
}

static void expect_all(const AnswerCase *cases, int count)
{
    int misses = 0;
    for (const AnswerCase *row = cases; row < cases + count; row++)
        misses += count_misses(row->keys, row->right, VERDICT_RIGHT) +
                  count_misses(row->keys, row->wrong, VERDICT_WRONG) +
                  count_misses(row->keys, row->asked, VERDICT_UNREAD);
    assert_int_equal(misses, 0);
}

static void scales_and_units_are_converted(void **state)
{
    static const AnswerCase cases[] = {
        {"number = 1984\nunit = million people",
         "1984 | 2 billion | 1,984,000,000 | 1984 million people | 1.984e9 | 1984M | 1.98bn | "
         "two billion | 1984 millions | 1,984 million | 1,98 bilhões | 1984 milhões de pessoas | "
         "1.984 Millionen | 2 mil millones | two thousand million | 1,98 milliard | 198.4 crore | "
         "1984000000 people | 1984 million of them",
         "1984 billion | 1984 thousand | 2 million | 1,984,000 | 2 trillion | "
         "2 billones | 1984k | 19.84",
         "1984 people | 1984% | 2 thousand | 3k | 1,984 billion | 1984 years | 1984 kg | 1984 "
         "milions | 1984 zillions"},
        {"number = ln(4)/0.02\nunit = years",
         "69 years 4 months | 69.3 years | 69 yrs | 69.3 y | 832 months | 25300 days | 6.93 "
         "decades | 69,3 anos | "
         "69 años | 69 Jahre | 69 ans | 69 years later | year 69 | t = 69.3 yr. | 0.693 centuries",
         "69.3 days | 69.3 months | 69.3 weeks | 69.3 h | 69.3 centuries | 69 thousand years | "
         "day 69 | 69,3 meses | 69.3 fortnights",
         "69.3 kg | 69.3 birds | 69.3 per year | 69.3 yeras | 69.3 moons | 69 years 14 months"},
        {"number = -0.6\nunit = per day",
         "-0.6/day | -0.6 per day | -0.6 d^-1 | -0.6 day⁻¹ | -0.6 d-1 | -4.2 a week | "
         "-60% per day | -0.025/h | -0,6 por dia | -0.6 per head per day | minus 0.6 | "
         "-0.6 day^{-1} | -0.6 daily | -0.6 (per day)",
         "-0.6 per year | -0.6/h | -0.6% | 0.6 per day | -0.6 weekly", "-0.6 days | -0.6 per kg"},
        {"number = 60\nunit = thousand tonnes",
         "60 | 60000 | 60 kt | 60,000 tons | 60 000 t | 6e7 kg | 60 mil toneladas | 60k | "
         "0.06 million tonnes | 60 thousand tonnes of fish | sixty thousand | 60.000 t",
         "60 t | 60 tonnes | 60 kg | 60 million tonnes | 60 thousand kg | 600", "60 years | £60"},
        {"number = 3\nunit = pounds a kilo",
         "£3 | £3/kg | 3 pounds | £3.00 per kilo | 300 pence | £3000 a tonne | R$ 3,00 | 3 € | $3",
         "3 pence | £3 per tonne | -£3", "3 kg | £3 a day"},
        {"number = 2.5e5\nunit = cells per ml",
         "2.5e5 cells/mL | 2.5 x 10^8 per litre | 250 per µl | 250 thousand cells per cm^3",
         "2.5e5 per litre", "2.5e5 per km²"},
        {"number = 12\nunit = deer per square km", "12 | 12/km2 | 0.12 per hectare | 12 deer km⁻²",
         "12 per ha", "12 per km"},
        {"number = 25\nunit = adults per 100 hatchlings",
         "25 | 25 adults | 25% | 25 per 100 | 250 per thousand | 25 adults for every 100 "
         "hatchlings",
         "25 per 1000 | 50", "0.25"},
        {"number = 5\nunit = times", "5x | 5× | 5-fold | five times", "4x", NULL},
        {"number = 0\nwithin = 0.5\nunit = thousand tonnes", "0.3 | 300 t", "300", NULL},
    };
    expect_all(cases, COUNT_OF(cases));
}

static void with_no_unit_the_question_decides(void **state)
{
    static const AnswerCase cases[] = {
        {"ask = How many millions does it predict?\nnumber = 1984",
         "1984 | 1984 million | 2 billion | 1984000000", "1984 billion | 1984%", NULL},
        {"ask = What is K, in thousands of tonnes?\nnumber = 400",
         "400 | 400 thousand | 400,000 t | 0.4 Mt", "400 million | 400 t", NULL},
        {"ask = After how many years are 200 left?\nnumber = 69.3", "69.3 years | 832 months",
         "69.3 days", "69.3 kg"},
        {"ask = When is it gone? Answer in days.\nnumber = 14", "2 weeks", "14 weeks", NULL},
        {"ask = Find the doubling time (hours).\nnumber = 1.5", "90 min", "1.5 days", NULL},
        {"ask = What is the growth per head, per day?\nnumber = 0.1", "0.7 per week | 10% a day",
         "0.1 per year", NULL},
        {"ask = If it grows by 2% per year, when has it doubled?\nnumber = 35", "35 years", NULL,
         NULL},
        {"ask = Quantos milhões de pessoas haverá?\nnumber = 1.2", "1,2 milhão | 1.200.000",
         "1,2 bilhão", "1,2 mil | 3 mil"},
        {"ask = There are 2 million. How many die in year 5?\nnumber = 2000", "2000 | 2 thousand",
         "2000 billion", "2000 million | 2000 years"},
        {"text = Stocks are in thousand tonnes.\nnumber = 60", "60", "70 thousand | 60 million",
         "60 thousand tonnes | 60000 | 60 kg"},
        {"text = It grows by 10% a year.\nask = What is the doubling time?\nnumber = 6.93",
         "6.93 years | 83 months", "9 days", "6.93 days"},
        {"number = 875\n[step t]\ntext = The bank holds 1000 thousand tonnes.", "875",
         "875 million", "875 thousand tonnes"},
        {"ask = How many rabbits a year does it gain?\nnumber = 24", "24 rabbits | 2 a month",
         "24 a month", "24 years"},
    };
    expect_all(cases, COUNT_OF(cases));
}

static void a_percent_sign_has_one_reading(void **state)
{
    static const AnswerCase cases[] = {
        {"ask = What share hatch?\nnumber = 0.75",
         "75% | 75 % | 75 per cent | 75 percent | 75 pour cent | 75 Prozent | 75 por ciento | ¾ | "
         "1 - 25% | 750‰ | 75\\% | 3 in 4 | 3 out of 4 | seventy-five percent | 75% of the eggs",
         "0.75% | 0.75 per cent | 7.5% | 3/4% | 25 | 7500%", "75 | 0.75 years"},
        {"number = -2\nunit = %",
         "-2 | -2% | a 2% drop | down 2% | falls by 2 percent | 2% less | -2% decrease | "
         "minus two per cent | queda de 2% | 1% - 3% | -2 percentage points",
         "2% | 2% increase | -200% | -0.02% | up 2%", "-0.02"},
        {"ask = By what percentage does it overshoot?\nnumber = 6.667",
         "6.7% | 6.67 | 20/3 % | 100(64/60 - 1)%", "667% | 0.0667%", "0.0667"},
        {"ask = Give it as a fraction, not a percentage.\nnumber = 0.4", "40%", "0.4%", NULL},
        {"ask = Births rise by 1%. What is the new r?\nnumber = 0.05", "5%", "0.05%", NULL},
        {"ask = By how much does it fall?\nnumber = 0.14", "0.14 | it falls by 0.14",
         "it rises by 0.14", NULL},
        {"number = 0.75", "0.75, 75% | 3/4 = 75%", NULL, "0.75, 25%"},
        {"number = 1000", "20/2%", "1000%", NULL},
    };
    expect_all(cases, COUNT_OF(cases));
}

static void other_countries_numbers_are_read(void **state)
{
    static const AnswerCase cases[] = {
        {"number = 4800",
         "4.800 | 4,800 | 4 800 | 4'800 | 4.800,00 | 4,800.0 | 4,8 mil | 4,8e3 | "
         "4,8.10^3 | 4,8 x 10³ | ４８００ | 4\u202f800 | quatro mil e oitocentos",
         "4,80 | 4.8 | 48.000 | 0.4800", "4,8,00 | 4 80 | 48 00"},
        {"number = 1200000", "12,00,000 | 12 lakh | 1'200'000 | 1 200 000,0 | 1,2 Mio. | 1.2 m",
         "1.200 | 1,2 mil", "1.200,000,0"},
        {"number = 0.125", "0,125 | ,125 | .125 | 0{,}125 | 0·125 | ⅛ | 1/8 | one eighth",
         "125 | 1,25", NULL},
        {"number = 425", "425,0 | 425.000 | 425,00", "4,25", "425,000"},
        {"number = 639", "40,000*0.78*0.32*0.064 | 40 000 × 0,78 × 0,32 × 0,064", NULL, NULL},
        {"number = 2", "max(1,2) | 1,5 + 0,5", NULL, NULL},
        {"number = 1500\nwrong 1 = 1.5 -> No.", "1500 | 1,500", "1.5", "1.500"},
    };
    expect_all(cases, COUNT_OF(cases));
}

static void words_round_a_number_count(void **state)
{
    static const AnswerCase cases[] = {
        {"text = A herd of elands.\nnumber = 425",
         "at 425. | The answer is 425 | I think it's about 425 deer | N: 425 | N is 425 | ~425 | "
         "425 or so | \"425\" | 425 individuals | cerca de 425 veados | 425 wombats | $425$ | "
         "K/2 = 425 | 850/2 = 425 | N* = K/2 = 425 | 425 = K/2 | +425 | (425) | 425? | "
         "four hundred and twenty-five | 425 = N* | the herd is 425 | 425 (850/2) | etwa 425 Tiere",
         "425 dozen | 425 lakh | minus 425 | 425 hundred | 850/2 = 452 | 425 bn",
         "425 fewer | 425 cubed | 425 halved | not 425 | 425 or 850 | 425 or 426 | twice 425 | "
         "half of 425 | "
         "425 thirds | more than 425 | N < 425 | 425 or more | 425 negative | 425 times K | K/2 | "
         "425 tripled | 425 ao quadrado | 425 = wrong | 400 to 450 | 425 ± 5 | N != 425 | "
         "N = 425 when t = 8 | 425 hundredths | no idea | 425, 850 | 425 flurb | 425 pairs"},
        {"ask = What is the least supply?\nnumber = 5", "q > 5 | at least 5 | 5 <= q | q ≥ 5",
         "q > 6", "q < 5 | at most 5 | 0 < q < 5"},
        {"number = 69.3", NULL, "10-20", "69-70 | half 425 | 69.3 mils | 69.3 (K/2)"},
        {"number = 2", "ln e^2 | N é 2", NULL, NULL},
        {"number = 0", "zero | none | nenhum | 0 young", "one", "no"},
        {"number = 500000",
         "half a million | 5 hundred thousand | five hundred thousand | ½ million", "a million",
         NULL},
    };
    expect_all(cases, COUNT_OF(cases));
}

static void arithmetic_is_read_as_it_is_written(void **state)
{
    static const AnswerCase cases[] = {
        {"number = ln(2)/0.1",
         "ln2/0.1 | Ln2/0,1 | LN 2 / 0.1 | 10 x ln2 | 10.ln(2) | 10 times ln 2 | "
         "\\frac{\\ln 2}{0.1}",
         "ln3/0.1", "log2(2)/0.1 | ln2/r"},
        {"number = 304000", "3x10^5 + 4000 | 3.04X10^5 | 3.0 × 10^5 | 3.04E5 | 3.04*10**5",
         "3x10^4", NULL},
        {"number = 10/3", "3 1/3 | 3⅓ | ten thirds | 3 1/3 years", "3 2/3 | -3 1/3", "3 4/3"},
        {"number = 2.5", "2½ | two and a half | 2 ½", NULL, NULL},
        {"number = 2.094", "2π/3 | 2 pi/3 | 2Pi/3 | 2*PI/3", NULL, NULL},
    };
    expect_all(cases, COUNT_OF(cases));
}

#define FISHERY                                                                                    \
    "\n[equations]\nx' = r x (1 - x/K) - q E x\nE' = k E (p q x - c)\n[parameters]\nr = 0.5\n"     \
    "K = 900\nq = 0.01\nk = 0.1\np = 2\nc = 6\nR0 = 3\nalpha1 = 0.5\n[start]\nx = 100\nE = 10"

static void formulas_are_read_as_students_spell_them(void **state)
{
    static const AnswerCase cases[] = {
        {"formula = rK/4",
         "RK/4 | rk/4 | 0,25 r K | r.K/4 | r x K / 4 | ¼rK | rK/4. | it is rK/4 | h = rK/4 | "
         "rK/4 = h | rK/4 = 75 | rK/4 deer a year | rK/4 (per year) | r times K/4 | $rK/4$ | "
         "\\frac{rK}{4}",
         "rk/2 | 0.3rK | 0,5rK",
         "rK/4 = rK/2 | rK/4 squared | rK/4 million | not rK/4 | h < rK/4 | rK/4 or rK/2 | rK/4 "
         "halved"},
        {"formula = ln(2)/r", "ln2/r | LN2/R | 0.69/r | 0,6931/r | 1/(1.44r) | T = ln 2/r",
         "0.6/r | 0.75/r | 2/r | 0.68/r", "0.7/r"},
        {"formula = K/e", "0.37K | K/2.72 | K/E | K EXP(-1)", "K/3 | 0.35K", NULL},
        {"formula = K exp(-r t)", "K 2.718^(-rt) | K*2.72^(-r t) | k e^(-RT)", "K 2^(-rt)", NULL},
        {"formula = K(1 - qE/r)" FISHERY, "K(1 - qe/r) | K.(1 - Q.E/R) | x* = K - KqE/r",
         "K(1 + qe/r)", "k(1 - qE/r) | K x (1 - qE/r)"},
        {"formula = r(1 - x/K)" FISHERY, NULL, "r x (1 - x/K)", NULL},
        {"formula = c/(p q)" FISHERY, "c/(pq) = x | C/(PQ) | x = c/p/q", "pq/c = x", "c/pq"},
        {"formula = ln(R0)/alpha1" FISHERY, "ln(Ro)/Alpha1 | ln(r0)/α1 | Ln(RO)/ALPHA1", NULL,
         NULL},
        {"ask = Below what h does it last?\nformula = rK/4",
         "h < rK/4 | rK/4 > h | h ≤ rK/4 | below rK/4 | < rK/4", "h < rK/2", "h > rK/4 | rK/4 < h"},
        {"formula = r(1 - N/K)", NULL, "g = 0", "r = 0 | r(1 - N/K) = 0"},
        {"formula = K\nlet = a = 2", NULL, "K at", NULL},
        {"formula = 2x/(1 + x) - x\n[equations]\nx(t+1) = F(x)\n[definitions]\nF(x) = 2x/(1 + "
         "x)\n[start]\nx = 1",
         "F(x) - x | f(x) - x", "F(x)", NULL},
        {"let = over = 2\nformula = over*K", "over K", "over", NULL},
        {"ask = Where does N settle?\nformula = K", "N = K | N* = K | K = N | K", NULL, "t = K"},
        {"formula = N < K/2", "N < K/2 | 2N < K | n < k/2", "N > K/2", NULL},
    };
    expect_all(cases, COUNT_OF(cases));
}

static void a_mistake_is_tried_before_the_tolerance(void **state)
{
    static const AnswerCase cases[] = {
        /* 60.653 against 61.391 */
        {"number = 100 exp(-0.5)\nwithin = 4%\nwrong 1 = 100/1.05^10 -> Yearly.",
         "60.65 | 60.7 | 61 | 60 | 62 | 100 e^-0.5", "100/1.05^10 | 61.4 | 61.39 | £61,39", NULL},
        {"number = 1984\nwithin = 5%\nwrong 1 = 2000 -> No.", "1984 | 1980", NULL, "2000"},
        {"number = 400\nunit = thousand\nwrong 1 = 400000 -> In thousands.", "400 | 400 thousand",
         NULL, "400000"},
        {"formula = r K\nwithin = 5%\nwrong 1 = 1.02 r K -> No.", "rK | 1.04rK", "1.02rK", NULL},
    };
    expect_all(cases, COUNT_OF(cases));
}

#define PLOT "view = rate\nxrange = 0..700\nyrange = 0..130\n"

static void points_are_read_like_numbers(void **state)
{
    static const AnswerCase cases[] = {
        {PLOT "point = (300.5, 75.5)",
         "(300,5; 75,5) | 300,5, 75,5 | 300,5 75,5 | 300 75 | 300,75 | [300, 75] | "
         "N = 300, y = 75 | (N, y) = (300, 75) | at (300, 75). | 300 and 75 | 600/2, 75",
         "75, 300 | 300,5; 7,5", "300 | 300, 75, 2 | here"},
        {PLOT "point = 600\nunit = thousand tonnes",
         "600 thousand tonnes | 600 000 t | 600000 | 0,6 Mt | about 600 | 600,5 | 600, 0",
         "600 t | 600 million tonnes", "600 years | 600 squared"},
        {PLOT "point = 600\nunit = thousand\nwrong 1 = 600000 -> No.", "600k", NULL, "600000"},
        {PLOT "point = 0\nunit = thousand tonnes", "0 | 5, 20", "600 | 600, 20", NULL},
        {PLOT "point = (300, 75)\nunit = days, thousand cells", "43 weeks, 75000 cells",
         "300 hours, 75", NULL},
        {PLOT "point = 300\nwithin = 4\nwrong 1 = 360 -> No.", "300 | 330 | 240", "360", NULL},
    };
    expect_all(cases, COUNT_OF(cases));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scales_and_units_are_converted),
        cmocka_unit_test(with_no_unit_the_question_decides),
        cmocka_unit_test(a_percent_sign_has_one_reading),
        cmocka_unit_test(other_countries_numbers_are_read),
        cmocka_unit_test(words_round_a_number_count),
        cmocka_unit_test(arithmetic_is_read_as_it_is_written),
        cmocka_unit_test(formulas_are_read_as_students_spell_them),
        cmocka_unit_test(a_mistake_is_tried_before_the_tolerance),
        cmocka_unit_test(points_are_read_like_numbers),
    };
    return RUN_TESTS(tests);
}
