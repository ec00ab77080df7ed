#include "files/heading.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

enum { MOST_WORDS = 16, LONGEST_WORD = 40, LONGEST_HEADING = 400 };

/* Each word has a space on either side. A plural in -s needs no entry. */
static const struct {
    HeadingKind kind;
    const char *english, *foreign;
} vocabulary[] = {
    {HEADING_TIME,
     " time date seconds sec minute min hour hr day week wk month year yr generation gen step age "
     "quarter epiweek elapsed timestamp timepoint datetime doy dpi hpi ",
     " tempo tiempo temps zeit tijd tid czas fecha datum segundo minuto minuten hora heure stunde "
     "stunden ora ore uur dia jour tag tage giorno giorni dag dagen semana semaine woche wochen "
     "settimana trimestre quartal mes meses mois monat monate mese ano annee jahr jahre anno anni "
     "jaar rok geracao "
     "generacion idade edad время день сутки час год дата 时间 時間 日期 年 年份 日 天 "},
    {HEADING_ID, " id index idx row rownames rowid unnamed no nr record serial cycle code ",
     " linha fila ligne zeile codigo indice "},
    {HEADING_REPLICATE,
     " rep repl replicate replication repeat trial run flask tube vial jar bottle dish culture "
     "sample observer counter ",
     " replica repeticao repeticion repetition replikat wiederholung ensaio ensayo essai frasco "
     "tubo kolben amostra muestra echantillon probe "},
    {HEADING_PLACE,
     " site plot pond lake tank cage station transect quadrat location block batch well plate "
     "experiment exp subject individual mouse patient ",
     " local sitio parcela lago tanque estacao estacion standort ort lieu "},
    {HEADING_SERIES, " species sp spp taxon taxa organism strain variable series compartment ",
     " especie espece specie art arten soort cepa estirpe souche stamm variavel вид "},
    {HEADING_REMARK, " note remark comment flag ",
     " nota observacao observacoes observacion observaciones comentario remarque commentaire "
     "bemerkung bemerkungen anmerkung kommentar "},
    {HEADING_SPREAD,
     " sd se sem std stdev stddev stderr err error ci cv variance deviation uncertainty lwr upr ",
     " dp desvio erro desviacion ecart erreur fehler stabw standardabweichung variancia "},
    {HEADING_COVARIATE,
     " temp temperature ph rain rainfall precip precipitation humidity salinity wind pressure lat "
     "latitude lon longitude elevation altitude depth dose dilution effort blank ",
     " temperatura temperatur chuva lluvia pluie niederschlag precipitacao precipitacion umidade "
     "humedad salinidade esforco esfuerzo "},
    {HEADING_DERIVED,
     " log ln change diff difference increase rate ratio new incidence cumulative cum predicted "
     "fitted residual ",
     " tasa taux novos nuevos nouveaux acumulado variacao "},
    {HEADING_MEAN, " mean average avg median ", " media promedio moyenne mittel mittelwert "},
    {HEADING_COUNT,
     " count number population pop abundance density biomass cell individuals od absorbance cfu "
     "size value ",
     " contagem conteo recuento numero nombre anzahl aantal populacao poblacion popolazione "
     "bevolkerung abundancia abondance densidade densidad densite dichte biomassa biomasa "
     "biomasse celula zellen individuo effectif valor valeur wert численность 数量 "},
};

/* Words that leave a heading's kind as it is: "day of trial", "flask number". */
static const char fillers[] = " of the in since de do da number num no nr numero name nome id ";

static bool is_listed(const char *word, size_t length, const char *list)
{
    char spaced[LONGEST_WORD + 3];
    snprintf(spaced, sizeof spaced, " %.*s ", (int)length, word);
    return length <= LONGEST_WORD && strstr(list, spaced);
}

static size_t singular_length(const char *word)
{
    const size_t length = strlen(word);
    return length > 2 && word[length - 1] == 's' ? length - 1 : length;
}

bool heading_word_is_in(const char *word, const char *list)
{
    return is_listed(word, strlen(word), list) || is_listed(word, singular_length(word), list);
}

/* The word as it stands goes first, so that the French "temps" is no temperature. */
static HeadingKind look_up(const char *word, bool *foreign)
{
    const size_t lengths[] = {strlen(word), singular_length(word)};
    for (int k = 0; k < COUNT_OF(lengths); k++) {
        for (int i = 0; i < COUNT_OF(vocabulary); i++) {
            if (is_listed(word, lengths[k], vocabulary[i].english))
                return vocabulary[i].kind;
            if (is_listed(word, lengths[k], vocabulary[i].foreign)) {
                *foreign = true;
                return vocabulary[i].kind;
            }
        }
    }
    return HEADING_UNKNOWN;
}

HeadingKind heading_word_kind(const char *word)
{
    bool foreign = false;
    return look_up(word, &foreign);
}

bool heading_has(const Heading *heading, HeadingKind kind)
{
    for (int i = 0; i < heading->words.count; i++)
        if (heading_word_kind(heading->words.items[i]) == kind)
            return true;
    return false;
}

bool heading_says(const Heading *heading, const char *list)
{
    for (int i = 0; i < heading->words.count; i++)
        if (heading_word_is_in(heading->words.items[i], list))
            return true;
    return false;
}

static bool is_label_kind(HeadingKind kind)
{
    return kind >= HEADING_ID && kind <= HEADING_REMARK;
}

bool heading_is_label(const Heading *heading)
{
    return is_label_kind(heading->kind);
}

static bool is_digit(int codepoint)
{
    return codepoint >= '0' && codepoint <= '9';
}

static bool is_letter(int codepoint)
{
    return codepoint != '_' && name_starts_with(codepoint);
}

static int unaccented(int codepoint)
{
    utf8proc_int32_t parts[4];
    const bool decomposed =
        codepoint >= 0x80 && codepoint < 0x250 &&
        utf8proc_decompose_char(codepoint, parts, COUNT_OF(parts), UTF8PROC_DECOMPOSE, NULL) > 0;
    return utf8proc_tolower(decomposed ? parts[0] : codepoint);
}

/* A word ends at punctuation, between letters and digits, and at the hump of "cellCount". */
static Strings split_words(Arena *arena, const char *text)
{
    Strings words = {0};
    const char *end = text + strnlen(text, LONGEST_HEADING);
    while (text < end && words.count < MOST_WORDS) {
        Builder word = builder_new(arena);
        for (int last = 0, small = 0; text < end;) {
            const char *next = text;
            const int codepoint = text_next(&next);
            const bool capital = utf8proc_tolower(codepoint) != codepoint;
            const bool inside = is_digit(codepoint) || is_letter(codepoint);
            if (last &&
                (!inside || is_digit(codepoint) != is_digit(last) || (capital && small > 1)))
                break;
            text = next;
            if (inside) {
                builder_add_char(&word, unaccented(codepoint));
                small = capital ? 0 : small + 1;
                last = codepoint;
            }
        }
        if (word.length > 0)
            LIST_PUSH(arena, words, word.text);
    }
    return words;
}

static const char *joined(Arena *arena, Strings words)
{
    Builder text = builder_new(arena);
    for (int i = 0; i < words.count; i++)
        builder_printf(&text, "%s%s", i ? " " : "", words.items[i]);
    return text.text;
}

/* "rep 2" is a column of counts, but "rep" and "flask number" tell rows apart. */
static HeadingKind label_kind(const Heading *heading)
{
    if (heading_says(heading, " id unnamed ") && !heading_has(heading, HEADING_SERIES) &&
        !heading_has(heading, HEADING_REPLICATE) && !heading_has(heading, HEADING_PLACE))
        return HEADING_ID;
    HeadingKind found = HEADING_UNKNOWN;
    for (int i = 0; i < heading->words.count && !heading->indexed; i++) {
        const HeadingKind kind = heading_word_kind(heading->words.items[i]);
        if (is_label_kind(kind))
            found = kind > found ? kind : found;
        else if (!heading_word_is_in(heading->words.items[i], fillers))
            return HEADING_UNKNOWN;
    }
    /* "number of species" counts them. */
    return heading_says(heading, " of de ") ? HEADING_UNKNOWN : found;
}

/* "time_h" and "sampling day", but neither "deaths per day" nor "day 3". */
static bool is_time(const Heading *heading, const char *text)
{
    const Strings words = heading->words;
    if (text[0] == 't' && strcmp(heading->stem, "t") == 0)
        return !strpbrk(text, "0123456789");
    if (words.count == 0 || strpbrk(text, "0123456789") || heading_says(heading, " per por par ") ||
        strstr(heading->plain, " to date"))
        return false;
    if (heading_word_kind(words.items[0]) == HEADING_TIME)
        return true;
    return heading_word_kind(LIST_LAST(words)) == HEADING_TIME && !strchr(text, '/') &&
           !heading_has(heading, HEADING_COUNT) && !heading_has(heading, HEADING_MEAN);
}

static HeadingKind kind_of(const Heading *heading, const char *text)
{
    static const char spreads[] = ",sample size,replicates,reps,n reps,n obs,n samples,max,lower,"
                                  "upper,low,high,lo,hi,var,s d,s e,s e m,";
    char whole[LONGEST_WORD + 3];
    snprintf(whole, sizeof whole, ",%.*s,", LONGEST_WORD, heading->plain);
    if (heading_has(heading, HEADING_SPREAD) || strstr(spreads, whole) || strstr(text, "±"))
        return HEADING_SPREAD;
    if (is_time(heading, text))
        return HEADING_TIME;
    if (label_kind(heading) != HEADING_UNKNOWN)
        return label_kind(heading);
    if (heading_has(heading, HEADING_DERIVED))
        return HEADING_DERIVED;
    const bool counts = heading_has(heading, HEADING_COUNT);
    if (!counts && (heading_has(heading, HEADING_COVARIATE) || strstr(text, "°")))
        return HEADING_COVARIATE;
    if (heading_has(heading, HEADING_MEAN))
        return HEADING_MEAN;
    return counts ? HEADING_COUNT : HEADING_UNKNOWN;
}

static bool is_index(Strings words, int i)
{
    const char *word = words.items[i];
    if (isdigit((unsigned char)*word))
        return true;
    if (i > 0 && isdigit((unsigned char)*words.items[i - 1]) &&
        heading_word_is_in(word, " st nd rd th "))
        return true;
    const bool last = i + 1 == words.count || isdigit((unsigned char)*words.items[i + 1]);
    return i > 0 && last && (!word[1] || is_listed(word, strlen(word), " ii iii iv vi "));
}

Heading heading_read(Arena *arena, const char *text)
{
    const Strings words = split_words(arena, text);
    Heading heading = {.plain = joined(arena, words), .pure = true};
    for (int i = 0; i < words.count; i++) {
        if (is_index(words, i))
            heading.indexed = true;
        else
            LIST_PUSH(arena, heading.words, words.items[i]);
    }
    heading.stem = joined(arena, heading.words);
    heading.kind = kind_of(&heading, text);
    for (int i = 0; i < heading.words.count; i++) {
        const char *word = heading.words.items[i];
        if (look_up(word, &heading.foreign) != heading.kind && word[1] &&
            !heading_word_is_in(word, fillers))
            heading.pure = false;
    }
    return heading;
}

const char *heading_name(Arena *arena, const char *text)
{
    size_t length = *text ? strcspn(text + 1, "([,") + 1 : 0;
    while (length > 1 && text[length - 1] == ' ')
        length--;
    return arena_text(arena, text, length);
}
