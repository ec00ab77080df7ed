#include "base/name.h"

#include "base/builder.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <utf8proc.h>

/* The usual form of a letter comes first. */
static const struct {
    int codepoint;
    const char *name;
} greek[] = {
    {U'α', "alpha"},  {U'β', "beta"},   {U'γ', "gamma"}, {U'δ', "delta"},   {U'ε', "epsilon"},
    {U'ζ', "zeta"},   {U'η', "eta"},    {U'θ', "theta"}, {U'ι', "iota"},    {U'κ', "kappa"},
    {U'λ', "lambda"}, {U'μ', "mu"},     {U'ν', "nu"},    {U'ξ', "xi"},      {U'π', "pi"},
    {U'ρ', "rho"},    {U'σ', "sigma"},  {U'τ', "tau"},   {U'υ', "upsilon"}, {U'φ', "phi"},
    {U'χ', "chi"},    {U'ψ', "psi"},    {U'ω', "omega"}, {U'Γ', "Gamma"},   {U'Δ', "Delta"},
    {U'Θ', "Theta"},  {U'Λ', "Lambda"}, {U'Ξ', "Xi"},    {U'Π', "Pi"},      {U'Σ', "Sigma"},
    {U'Φ', "Phi"},    {U'Ψ', "Psi"},    {U'Ω', "Omega"}, {0xB5, "mu"},      {U'ϵ', "epsilon"},
    {U'ϕ', "phi"},    {U'ϑ', "theta"},
};

const char *name_of_greek(int codepoint)
{
    for (int i = 0; codepoint >= 0x80 && i < COUNT_OF(greek); i++)
        if (greek[i].codepoint == codepoint)
            return greek[i].name;
    return NULL;
}

static bool is_subscript(int codepoint)
{
    return codepoint >= (int)U'₀' && codepoint <= (int)U'₉';
}

/* Word processors set a formula in the italic letters of Unicode's mathematical alphabets. */
int name_plain_letter(int codepoint)
{
    utf8proc_int32_t plain[4];
    const bool is_styled = (codepoint >= 0x1D400 && codepoint <= 0x1D7CB) || codepoint == U'ℎ';
    if (is_styled && utf8proc_decompose_char(codepoint, plain, COUNT_OF(plain),
                                             UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL) == 1)
        return plain[0];
    return codepoint;
}

char *name_fold(Arena *arena, const char *name, size_t length)
{
    Builder folded = builder_new(arena);
    for (const char *end = name + length; name < end;) {
        const int codepoint = name_plain_letter(text_next(&name));
        if (codepoint == '_' && name < end && isdigit((unsigned char)*name))
            continue;
        if (name_of_greek(codepoint))
            builder_add(&folded, name_of_greek(codepoint));
        else if (codepoint == U'∞')
            builder_add(&folded, "_inf");
        else
            builder_add_char(&folded,
                             is_subscript(codepoint) ? '0' + codepoint - (int)U'₀' : codepoint);
    }
    return folded.text;
}

const char *name_pretty(Arena *arena, const char *name)
{
    const size_t stem = strcspn(name, "_0123456789");
    for (int i = 0; i < COUNT_OF(greek); i++) {
        if (strlen(greek[i].name) == stem && strncmp(name, greek[i].name, stem) == 0) {
            Builder pretty = builder_new(arena);
            builder_add_char(&pretty, greek[i].codepoint);
            builder_add(&pretty, name + stem);
            return pretty.text;
        }
    }
    return name;
}

bool name_is_prime(int codepoint)
{
    return codepoint == '\'' || codepoint == U'’' || codepoint == U'′' || codepoint == U'‘' ||
           codepoint == U'´';
}

bool name_starts_with(int codepoint)
{
    const utf8proc_category_t category = utf8proc_category(codepoint);
    return codepoint == '_' || category == UTF8PROC_CATEGORY_LU ||
           category == UTF8PROC_CATEGORY_LL || category == UTF8PROC_CATEGORY_LO;
}

bool name_goes_on_with(int codepoint)
{
    return name_starts_with(codepoint) || (codepoint >= '0' && codepoint <= '9') ||
           is_subscript(codepoint) || codepoint == U'∞';
}

bool name_is_valid(const char *name)
{
    if (strlen(name) > NAME_MAX_BYTES || !name_starts_with(text_next(&name)))
        return false;
    while (*name)
        if (!name_goes_on_with(text_next(&name)))
            return false;
    return true;
}

/* Edits between two names, case aside; swapping neighbours counts as one. */
static int distance(const char *a, int m, const char *b, int n)
{
    unsigned char cost[NAME_MAX_BYTES + 1][NAME_MAX_BYTES + 1];
    for (int i = 0; i <= m; i++) {
        for (int j = 0; j <= n; j++) {
            int least = i + j;
            if (i > 0 && j > 0) {
                least = cost[i - 1][j - 1] + (strncasecmp(&a[i - 1], &b[j - 1], 1) != 0);
                least = cost[i - 1][j] < least ? cost[i - 1][j] + 1 : least;
                least = cost[i][j - 1] < least ? cost[i][j - 1] + 1 : least;
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] &&
                cost[i - 2][j - 2] < least)
                least = cost[i - 2][j - 2] + 1;
            cost[i][j] = (unsigned char)least;
        }
    }
    return cost[m][n];
}

const char *name_suggest(Arena *arena, const char *typed, Strings known)
{
    const int length = (int)strlen(typed);
    const char *nearest = NULL;
    int least = length < 2 ? 1 : length < 6 ? 2 : 3;
    for (int i = 0; length <= NAME_MAX_BYTES && i < known.count; i++) {
        const char *name = known.items[i];
        const int other = (int)strlen(name);
        if (other > NAME_MAX_BYTES || other - length > 2 || length - other > 2)
            continue;
        const int edits = distance(typed, length, name, other);
        if (edits < least) {
            least = edits;
            nearest = name;
        }
    }
    for (int i = 0; !nearest && length > 2 && i < known.count; i++)
        if (strncasecmp(known.items[i], typed, length) == 0)
            nearest = known.items[i];
    return nearest ? arena_printf(arena, " (did you mean '%s'?)", nearest) : "";
}
