/* Columns that are called what the model calls something: by its name, by a word of its label, or
 * by what such a word means. */
#include "solve/fit/observations_matcher.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

typedef enum { TROPHIC_NONE, TROPHIC_EATEN, TROPHIC_EATS } Trophic;

/* Words for one thing, with the letter that models give it and its place in a food chain. */
typedef struct {
    const char *words;
    char letter;
    Trophic trophic;
} Notion;

static const Notion notions[] = {
    {" susceptible healthy suscetivel suscetiveis susceptiveis sain sano gesunde ", 'S', 0},
    {" infected infectious infective infection ill sick prevalence active ativo activo case "
     "infectado infetado doente "
     "enfermo infecte malade infizierte kranke infetti caso cas ",
     'I', 0},
    {" recovered removed immune recuperado removido gueri retabli genesene guariti ", 'R', 0},
    {" exposed latent exposto expuesto expose ", 'E', 0},
    {" dead death died morto muerto obito deces tote ", 'D', 0},
    {" prey presa proie beute beutetiere preda prede ", 0, TROPHIC_EATEN},
    {" predator pred predador predadore depredador depredadore predateur rauber predatore "
     "predatori ",
     0, TROPHIC_EATS},
    {" host hospedeiro huesped hote wirt wirte ", 0, TROPHIC_EATEN},
    {" parasite parasitoid parasita parasito parasitoide parasit ", 0, TROPHIC_EATS},
    {" hare lebre liebre lievre hase hasen lepre lepri lepus ", 0, TROPHIC_EATEN},
    {" lynx lynxes lince linci luchs luchse ", 0, TROPHIC_EATS},
    {" rabbit coelho conejo lapin kaninchen conigli ", 0, TROPHIC_EATEN},
    {" fox foxes raposa zorro renard fuchs fuchse volpi ", 0, TROPHIC_EATS},
    {" moose elk alce elan elch elche ", 0, TROPHIC_EATEN},
    {" wolf wolves lobo loup wolfe lupi ", 0, TROPHIC_EATS},
};

bool matcher_is_variable(const Matcher *matcher, int candidate)
{
    return candidate >= 1 && candidate <= matcher->model->variable_count;
}

bool matcher_is_open(const Matcher *matcher, int column)
{
    return matcher->columns[column].owner < 0 && matcher->columns[column].head == column;
}

void matcher_assign(Matcher *matcher, int column, int candidate, MatchBasis basis)
{
    for (int i = column; i < matcher->table->columns; i++) {
        if (i == column || matcher->columns[i].head == column) {
            matcher->columns[i].owner = candidate;
            matcher->columns[i].basis = basis;
        }
    }
    matcher->candidates[candidate].match.column = column;
}

static bool is_free(const Matcher *matcher, int candidate, bool parameters)
{
    const bool observable =
        matcher_is_variable(matcher, candidate) || candidate >= matcher->model->slot_count;
    return matcher->candidates[candidate].match.column < 0 && candidate != SLOT_TIME &&
           (parameters || observable);
}

/* A sample size or a row counter may happen to bear a variable's name: N, or R's X. */
static bool is_impostor(const Matcher *matcher, int column)
{
    const ColumnProfile *profile = &matcher->columns[column];
    const char *plain = profile->heading->plain;
    const bool counter = strcmp(plain, "x") == 0 && column == 0 && matcher->table->columns > 2 &&
                         model_has(matcher->model, HAS_DYNAMICS);
    return profile->use == COLUMN_BOOKKEEPING &&
           (strcmp(plain, "n") == 0 || counter || profile->aside);
}

/* The very name can be taken twice, as by replicates. */
void matcher_by_name(Matcher *matcher)
{
    for (int column = 0; column < matcher->table->columns; column++) {
        for (int i = 0; i < matcher->count && matcher->columns[column].owner < 0; i++) {
            const bool read =
                !model_has(matcher->model, HAS_DYNAMICS) && i < matcher->model->slot_count;
            if (strcmp(matcher->columns[column].folded, matcher->candidates[i].folded) == 0 &&
                (read || !is_impostor(matcher, column)))
                matcher_assign(matcher, column, i, BASIS_NAME);
        }
    }
}

void matcher_by_letters(Matcher *matcher, bool parameters)
{
    for (int column = 0; column < matcher->table->columns; column++) {
        int found = -1, count = 0;
        for (int i = 0; i < matcher->count && matcher_is_open(matcher, column); i++) {
            if (is_free(matcher, i, parameters) &&
                strcasecmp(matcher->table->names[column], matcher->candidates[i].match.name) == 0) {
                found = i;
                count++;
            }
        }
        if (count == 1 && !is_impostor(matcher, column))
            matcher_assign(matcher, column, found, BASIS_WORD);
    }
}

/* "prey 1" and "prey 2" differ only in what would otherwise mark replicates. */
void matcher_by_label(Matcher *matcher)
{
    for (int column = 0; column < matcher->table->columns; column++) {
        const char *plain = matcher->columns[column].heading->plain;
        for (int i = 1; i <= matcher->model->variable_count && *plain; i++)
            if (matcher_is_open(matcher, column) && is_free(matcher, i, false) &&
                matcher->candidates[i].label.indexed &&
                strcmp(plain, matcher->candidates[i].label.plain) == 0)
                matcher_assign(matcher, column, i, BASIS_WORD);
    }
}

/* The first that any of the words stands for, or NULL. */
static const Notion *notion_of(const Heading *heading)
{
    if (heading_says(heading, " not non nao "))
        return NULL;
    for (int w = 0; w < heading->words.count; w++)
        for (int i = 0; i < COUNT_OF(notions); i++)
            if (heading_word_is_in(heading->words.items[w], notions[i].words))
                return &notions[i];
    return NULL;
}

static const Notion *notion_of_candidate(const ColumnCandidate *candidate)
{
    const Notion *notion = notion_of(&candidate->name);
    return notion ? notion : notion_of(&candidate->label);
}

static size_t singular_length(const char *word)
{
    const size_t length = strlen(word);
    return length > 3 && word[length - 1] == 's' ? length - 1 : length;
}

static bool has_word(const Heading *heading, const char *word)
{
    const size_t length = singular_length(word);
    for (int i = 0; i < heading->words.count; i++)
        if (singular_length(heading->words.items[i]) == length &&
            strncmp(heading->words.items[i], word, length) == 0)
            return true;
    return false;
}

/* How much it says that a heading and a label share the word. */
static int weight_of(const char *word)
{
    enum { TELLING = 4, COMMON = 1 };
    if (strlen(word) < 3 || heading_word_is_in(word, " the and per for with del des der von "))
        return 0;
    const bool common = heading_word_kind(word) == HEADING_COUNT ||
                        heading_word_is_in(word, " thousand million billion total mean ");
    return common ? COMMON : TELLING;
}

/* A heading as words to look for, each with its weight. */
typedef struct {
    Strings words;
    Integers weights;
} Clues;

/* What is in brackets counts only if the rest says little: "density (lynx)". */
static Clues clues_of(const Matcher *matcher, int column)
{
    const Heading *heading = matcher->columns[column].heading;
    Clues clues = {.words = heading->words};
    if (!matcher->table->named && (heading->kind == HEADING_COUNT || heading->kind == HEADING_MEAN))
        clues.words = heading_read(matcher->arena, matcher->table->headings[column]).words;
    for (int i = 0; i < clues.words.count; i++)
        LIST_PUSH(matcher->arena, clues.weights, weight_of(clues.words.items[i]));
    return clues;
}

/* Any word may speak for a variable, but only the first for anything else: "yeast growth" is not
 * the definition of growth. A variable wins a tie, so that "stock" is not "growth of the stock". */
static int likeness(const Matcher *matcher, int column, Clues clues, int index)
{
    const ColumnCandidate *candidate = &matcher->candidates[index];
    const bool variable = matcher_is_variable(matcher, index);
    if (variable && matcher->columns[column].heading->kind == HEADING_DERIVED &&
        candidate->label.kind != HEADING_DERIVED && candidate->name.kind != HEADING_DERIVED)
        return 0;
    int score = 0;
    for (int i = 0; i < clues.words.count && (variable || i == 0); i++)
        if (has_word(&candidate->name, clues.words.items[i]) ||
            has_word(&candidate->label, clues.words.items[i]))
            score += clues.weights.items[i];
    return score ? 2 * score + (index < matcher->model->slot_count) : 0;
}

/* The one free candidate that the column is most like, or -1. */
static int best_candidate(const Matcher *matcher, int column, bool parameters, int *best)
{
    const Clues clues = clues_of(matcher, column);
    int found = -1;
    *best = 0;
    for (int i = 0; i < matcher->count; i++) {
        const int score = is_free(matcher, i, parameters) ? likeness(matcher, column, clues, i) : 0;
        if (score > 0 && score >= *best)
            found = score > *best ? i : -1;
        *best = score > *best ? score : *best;
    }
    return found;
}

/* Gives each candidate the column that wants it most. If another wants it as much, order chose. */
static void grant_wishes(Matcher *matcher, const int *wishes, const int *scores, MatchBasis basis)
{
    const int columns = matcher->table->columns;
    for (int column = 0; column < columns; column++) {
        if (wishes[column] < 0 || matcher->candidates[wishes[column]].match.column >= 0)
            continue;
        bool beaten = false, rivalled = false;
        for (int other = 0; other < columns; other++) {
            if (other == column || wishes[other] != wishes[column])
                continue;
            beaten |= scores[other] > scores[column];
            rivalled |= scores[other] == scores[column];
        }
        if (!beaten)
            matcher_assign(matcher, column, wishes[column], rivalled ? BASIS_GUESS : basis);
    }
}

void matcher_by_words(Matcher *matcher, bool parameters)
{
    const int columns = matcher->table->columns;
    int *wishes = NEW_ARRAY(matcher->arena, int, columns);
    int *scores = NEW_ARRAY(matcher->arena, int, columns);
    /* A second round settles the ties that the first has thinned. */
    for (int round = 0; round < 2; round++) {
        for (int column = 0; column < columns; column++) {
            const ColumnProfile *profile = &matcher->columns[column];
            const bool eligible =
                matcher_is_open(matcher, column) && profile->use != COLUMN_BOOKKEEPING;
            wishes[column] =
                eligible ? best_candidate(matcher, column, parameters, &scores[column]) : -1;
            /* Among equals, "population" goes before "population growth". */
            const bool terse = profile->heading->words.count == 1;
            scores[column] = 4 * scores[column] + 2 * (profile->use == COLUMN_MEASURE) + terse;
        }
        grant_wishes(matcher, wishes, scores, BASIS_WORD);
    }
}

/* Whether more of variable `cause` raises the rate of `effect` (1) or lowers it (-1). Only the
 * signs of the parameters count, since their sizes may be mere guesses. */
static int influence(const Model *model, double *values, int cause, int effect)
{
    const Expr *rate = model->equations[effect - 1].expr;
    const double level = values[cause], before = expr_eval(rate, values);
    values[cause] = 1.01 * level;
    const double after = expr_eval(rate, values);
    values[cause] = level;
    return (after > before) - (after < before);
}

/* A predator gains from its prey, which loses by it. What is both, or neither, has no place. */
static Trophic trophic_of(const Model *model, int variable)
{
    enum { MOST_VARIABLES = 6 };
    if (model->equation_count > MOST_VARIABLES || variable > model->equation_count)
        return TROPHIC_NONE;
    Scenario scenario;
    scenario_init(&scenario, model);
    double *values = scenario.values;
    for (int slot = 1; slot < model->slot_count; slot++)
        values[slot] = slot <= model->variable_count ? 0.5 : values[slot] < 0 ? -1 : 1;
    bool eats = false, eaten = false;
    for (int other = 1; other <= model->equation_count; other++) {
        const int gain = influence(model, values, other, variable);
        const int harm = influence(model, values, variable, other);
        eats |= gain > 0 && harm < 0;
        eaten |= gain < 0 && harm > 0;
    }
    return eats == eaten ? TROPHIC_NONE : eats ? TROPHIC_EATS : TROPHIC_EATEN;
}

static bool has_variable(const Matcher *matcher, char letter)
{
    for (int i = 1; i <= matcher->model->variable_count; i++)
        if (toupper((unsigned char)*matcher->candidates[i].name.stem) == letter &&
            strlen(matcher->candidates[i].name.stem) == 1)
            return true;
    return false;
}

/* What its words say a variable is, or else its letter among the compartments of an epidemic. */
static const Notion *notion_of_variable(const Matcher *matcher, int variable)
{
    const ColumnCandidate *candidate = &matcher->candidates[variable];
    const Notion *notion = notion_of_candidate(candidate);
    /* With only one of S and I, a label that says something else is to be believed. */
    const int letters = has_variable(matcher, 'S') + has_variable(matcher, 'I');
    const bool epidemic = letters == 2 || (letters == 1 && candidate->label.words.count == 0);
    if (notion || !epidemic || strlen(candidate->name.stem) != 1)
        return notion;
    for (int i = 0; i < COUNT_OF(notions); i++)
        if (notions[i].letter == toupper((unsigned char)*candidate->name.stem))
            return &notions[i];
    return NULL;
}

bool matcher_is_infected(const Matcher *matcher, int variable)
{
    const Notion *notion = notion_of_variable(matcher, variable);
    return notion && notion->letter == 'I';
}

typedef struct {
    const Notion *notion;
    Trophic trophic;
} VariableSense;

/* The one free variable that is the notion; failing any, the one with its place in the chain. */
static int variable_for(const Matcher *matcher, const VariableSense *senses, const Notion *notion)
{
    for (int loosely = 0; loosely < 2; loosely++) {
        int found = -1, count = 0;
        for (int i = 1; i <= matcher->model->variable_count; i++) {
            const bool fits = loosely ? notion->trophic && senses[i].trophic == notion->trophic
                                      : senses[i].notion == notion;
            if (fits && is_free(matcher, i, false)) {
                found = i;
                count++;
            }
        }
        if (count > 0)
            return count == 1 ? found : -1;
    }
    return -1;
}

void matcher_by_meaning(Matcher *matcher)
{
    const int columns = matcher->table->columns, variables = matcher->model->variable_count;
    int *wishes = NEW_ARRAY(matcher->arena, int, columns);
    VariableSense *senses = NULL;
    for (int column = 0; column < columns; column++) {
        const ColumnProfile *profile = &matcher->columns[column];
        const bool eligible = matcher_is_open(matcher, column) && profile->use == COLUMN_MEASURE;
        const Notion *notion = eligible && variables > 1 ? notion_of(profile->heading) : NULL;
        if (notion && !senses) {
            senses = NEW_ARRAY(matcher->arena, VariableSense, variables + 1);
            for (int i = 1; i <= variables; i++)
                senses[i] =
                    (VariableSense){notion_of_variable(matcher, i), trophic_of(matcher->model, i)};
        }
        wishes[column] = notion ? variable_for(matcher, senses, notion) : -1;
    }
    grant_wishes(matcher, wishes, NEW_ARRAY(matcher->arena, int, columns), BASIS_MEANING);
}

/* The susceptible are most at the start, so a column that takes off from there is not theirs. */
static bool takes_off(const Table *table, int column)
{
    const double rise = 3; /* times the first value */
    const int time = table->clock < 0 ? 0 : table->clock;
    double first = NAN, start = NAN, most = NAN;
    for (int row = 0; row < table->rows; row++) {
        const double value = table_cell(table, row, column);
        if (!isnan(value) && !(table_cell(table, row, time) >= start)) {
            start = table_cell(table, row, time);
            first = value;
        }
        most = fmax(most, value);
    }
    return most > rise * first;
}

bool matcher_contradicts(const Matcher *matcher, int column, int variable)
{
    if (matcher->model->variable_count < 2)
        return false;
    const Notion *said = notion_of(matcher->columns[column].heading);
    const Notion *meant = notion_of_variable(matcher, variable);
    if (!said)
        return meant && meant->letter == 'S' && has_variable(matcher, 'I') &&
               takes_off(matcher->table, column);
    if (said->letter)
        return meant && meant->letter && meant != said;
    const Trophic trophic = trophic_of(matcher->model, variable);
    return trophic && trophic != said->trophic;
}

bool matcher_is_observed(const Matcher *matcher, int column)
{
    const int owner = matcher->columns[column].owner;
    return matcher_is_variable(matcher, owner) || owner >= matcher->model->slot_count;
}
