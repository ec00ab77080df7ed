/* Tables as people keep them: each must give the model the right numbers, and say what it guessed.
 */
#include "support/support.h"

#include "base/builder.h"
#include "solve/fit/observations.h"

#define GROWTH "logistic"
#define PELTS "lotka-volterra"
#define HUNT "P' = P(b H - m)\nH' = H(r - a P)\nr = 1\na = 1\nb = 1\nm = 1"
#define RIVALS "x' = x(1 - x - y)\ny' = y(1 - y - x)"
#define SIR "S' = -b S I\nI' = b S I - g I\nR' = g I\nb = 1\ng = 1"
#define CURVE "[parameters]\nr = 1\n[definitions]\nN = e^(r t)\n"
#define LINE "[parameters]\nx = 1\na = 1\n[definitions]\nF = a x\n"

#define COUNTS "N 0:5 2:9 4:20 6:31"
#define TWICE "N 0:5 0:6 2:9 2:10 4:20 4:21 6:31 6:32"
#define HARES "x 0:30 2:47 4:70 6:36"
#define LYNX "y 0:4 2:6 4:9 6:35"
#define ILL "I 0:5 2:9 4:20 6:31"

typedef enum { NO_NOTE, NOTE, DOUBT, REFUSAL } TableOutcome;

#define SILENT .outcome = NO_NOTE
#define TOLD .outcome = NOTE
#define DOUBTED .outcome = DOUBT
#define REFUSED .outcome = REFUSAL

typedef struct {
    const char *model, *text;
    const char *seen; /* as digest() puts it; NULL if refused */
    TableOutcome outcome;
    const char *says;    /* part of a note or of the refusal */
    const char *columns; /* as for --columns, or NULL */
} TableCase;

/* "x 0:30 2:47 y 0:4 2:6": each name in alphabetical order, with its observations. */
static const char *digest(const Observations *found)
{
    Builder text = builder_new(test_arena());
    for (int letter = 'A'; letter <= 'z'; letter++) {
        bool begun = false;
        for (int row = 0; row < found->rows.count; row++) {
            for (int i = 0; i < found->observed.count; i++) {
                const Match *match = &found->observed.items[i];
                const double value = observations_at(found, row, match);
                if (*match->name != letter || isnan(value))
                    continue;
                if (!begun)
                    builder_printf(&text, "%s%s", text.length ? " " : "", match->name);
                begun = true;
                builder_printf(&text, " %g:%g", observations_at(found, row, found->inputs.items),
                               value);
            }
        }
    }
    return text.text;
}

static TableOutcome observe(const TableCase *test, const char *columns, const char **seen,
                            const char **said)
{
    Arena *arena = test_arena();
    Error error;
    Observations found;
    const Table *table = table_parse_as(arena, "data.csv", test->text,
                                        columns ? span_of(arena, columns) : (Span){0}, &error);
    if (!table || !observations_match(arena, test_study(test->model)->scenario.model, table, &found,
                                      &error)) {
        *seen = "";
        *said = error_text(arena, &error, false);
        return REFUSAL;
    }
    Builder notes = builder_new(arena);
    for (int i = 0; i < found.notes.count; i++)
        builder_printf(&notes, "%s\n", found.notes.items[i]);
    *seen = digest(&found);
    *said = notes.text;
    return found.doubts.count ? DOUBT : found.notes.count ? NOTE : NO_NOTE;
}

/* The list after "--columns" in a message, or NULL. */
static const char *advised_columns(const char *said)
{
    const char *list = strstr(said, "--columns ");
    if (!list)
        return NULL;
    list += strlen("--columns ");
    const bool quoted = *list == '\'';
    list += quoted;
    size_t length = strcspn(list, quoted ? "'" : " \n");
    return arena_text(test_arena(), list, length - (list[length - 1] == ','));
}

/* Doing as a doubt advises must give the same numbers, and no further advice. */
static bool holds(const TableCase *test)
{
    const char *seen, *said;
    const TableOutcome outcome = observe(test, test->columns, &seen, &said);
    bool right = outcome == test->outcome && strcmp(seen, test->seen ? test->seen : "") == 0 &&
                 (!test->says || strstr(said, test->says));
    const char *advice = right && outcome == DOUBT ? advised_columns(said) : NULL;
    if (advice)
        right = observe(test, advice, &seen, &said) != REFUSAL && strcmp(seen, test->seen) == 0 &&
                !advised_columns(said);
    if (!right)
        print_error("%s\nwith %s gave outcome %d, \"%s\" and\n%s\n\n", test->text,
                    advice ? advice : "no advice", outcome, seen, said);
    return right;
}

static void try_cases(const TableCase *cases, int count)
{
    int wrong = 0;
    for (int i = 0; i < count; i++)
        wrong += !holds(&cases[i]);
    assert_int_equal(wrong, 0);
}

static const TableCase bookkeeping[] = {
    {GROWTH, "#,day,yeast\n1,0,5\n2,2,9\n3,4,20\n4,6,31\n", COUNTS, TOLD, "row number"},
    {GROWTH, "day,T,yeast\n0,21,5\n2,22,9\n4,20,20\n6,23,31\n", COUNTS, TOLD},
    {GROWTH, "day,yeast,n\n0,5,3\n2,9,4\n4,20,3\n6,31,3\n", COUNTS, TOLD, "sample size"},
    {GROWTH, "day,N (sd),N (mean)\n0,1,5\n2,1,9\n4,2,20\n6,4,31\n", COUNTS, TOLD},
    {GROWTH, "day,population growth,population\n0,1,5\n2,4,9\n4,11,20\n6,11,31\n", COUNTS, SILENT},
    {GROWTH, "day,yeast,,name,value\n0,5,,K,40\n2,9,,,\n4,20,,,\n6,31,,,\n", COUNTS, DOUBTED},
    {GROWTH, "weather,a,b\nsun,0,5\nfog,2,9\nsun,4,20\nice,6,31\n", COUNTS, DOUBTED,
     "which column is time"},
    {GROWTH, "hour,yeast\n0,5\n2,9\n4,20\n6,31\n", COUNTS, SILENT},
    {GROWTH, "0 5\n2 9\n4 20\n6 31\n", COUNTS, SILENT},
    {GROWTH, "Sample,Day,Count\nS1,0,5\nS2,2,9\nS3,4,20\nS4,6,31\n", COUNTS, TOLD},
    {GROWTH,
     "Dish,Count,Date\nD1,5,2024-03-01\nD2,9,2024-03-03\nD3,20,2024-03-05\nD4,31,2024-03-07\n",
     COUNTS, TOLD},
    {GROWTH, "Sample,Count\nD0,5\nD2,9\nD4,20\nD6,31\n", COUNTS, DOUBTED, "read as days"},
    {GROWTH, "Timepoint,Hours,OD\n1,0,5\n2,2,9\n3,4,20\n4,6,31\n", COUNTS, TOLD},
    {GROWTH, "week,age,count\n0,1,5\n2,2,9\n4,9,20\n6,30,31\n", COUNTS, DOUBTED, "another pace"},
    {GROWTH,
     "day,rep,count\n0,1,5\n0,2,6\n0,Mean,5.5\n0,SD,1\n2,1,9\n2,2,10\n2,Mean,9.5\n2,SD,1\n"
     "4,1,20\n4,2,21\n6,1,31\n6,2,32\n",
     TWICE, TOLD, "'Mean' on line 4"},
    {SIR, "day,cumulative cases\n0,5\n2,9\n4,20\n6,31\n", NULL, REFUSED,
     "give C' the model's own rate"},
    {GROWTH, "X,day,cells\n1,0,5\n2,2,9\n3,4,20\n4,6,31\n", COUNTS, TOLD, "row number"},
    {GROWTH, "...1,day,yeast\n7,0,5\n8,2,9\n9,4,20\n10,6,31\n", COUNTS, TOLD, "row number"},
    {GROWTH, ",day,yeast\n14,0,5\n3,2,9\n88,4,20\n5,6,31\n", COUNTS, TOLD, "row number"},
    {GROWTH, "Sample ID,Time (h),OD\n101,0,5\n107,2,9\n109,4,20\n120,6,31\n", COUNTS, TOLD},
    {GROWTH, "Nr.;Zeit;Hefe\n1;0;5\n2;2;9\n3;4;20\n4;6;31\n", COUNTS, TOLD},
    {GROWTH, "no,zaman,maya\n1,0,5\n2,2,9\n3,4,20\n4,6,31\n", COUNTS, DOUBTED,
     "order chose 'zaman'"},
    {GROWTH, "day,pH,yeast\n0,7.1,5\n2,6.9,9\n4,6.2,20\n6,5.8,31\n", COUNTS, TOLD, "pH"},
    {GROWTH, "day,T (°C),yeast\n0,21,5\n2,22,9\n4,20,20\n6,23,31\n", COUNTS, TOLD},
    {GROWTH, "day,volume,yeast\n0,50,5\n2,50,9\n4,50,20\n6,50,31\n", COUNTS, TOLD, "volume"},
    {GROWTH, "Time,Mean,SEM,N\n0,5,1,3\n2,9,1,3\n4,20,2,2\n6,31,4,3\n", COUNTS, TOLD, "SEM and N"},
    {GROWTH, "day,n,yeast\n0,3,5\n2,3,9\n4,3,20\n6,3,31\n", COUNTS, TOLD, "sample size"},
    {GROWTH, "day,sd,mean\n0,1,5\n2,1,9\n4,2,20\n6,4,31\n", COUNTS, TOLD},
    {GROWTH, "day,N,sd\n0,5,1\n2,9,1\n4,20,2\n6,31,4\n", COUNTS, TOLD},
    {GROWTH, "day,ln(count),count\n0,1.6,5\n2,2.2,9\n4,3,20\n6,3.4,31\n", COUNTS, TOLD, "derived"},
    {GROWTH, "yeast,elapsed_time\n5,0\n9,2\n20,4\n31,6\n", COUNTS, SILENT},
    {GROWTH, "contagem;dia\n5;0\n9;2\n20;4\n31;6\n", COUNTS, SILENT},
    {GROWTH, "year,day,yeast\n2024,0,5\n2024,2,9\n2024,4,20\n2024,6,31\n", COUNTS, TOLD},
    {GROWTH, "day,temp\n0,5\n2,9\n4,20\n6,31\n", COUNTS, SILENT},
    {GROWTH, "day,glucose,count\n0,90,5\n2,80,9\n4,50,20\n6,9,31\n", COUNTS, DOUBTED, "t,-,N"},
    {GROWTH, "day,yeast,ethanol\n0,5,0\n2,9,1\n4,20,3\n6,31,8\n", COUNTS, DOUBTED, "t,N,-"},
    {GROWTH, "day,log count\n0,5\n2,9\n4,20\n6,31\n", COUNTS, DOUBTED, "logarithm"},
    {GROWTH, "count,zaman\n5,0\n9,2\n20,4\n31,6\n", NULL, REFUSED, "must be time"},
    {GROWTH, "day,id,sd\n0,1,5\n2,2,9\n4,3,20\n6,4,31\n", NULL, REFUSED, "day, id and sd"},
    {CURVE, "id,day,temp,yeast\n1,0,20,5\n2,2,21,9\n3,4,20,20\n4,6,22,31\n", COUNTS, TOLD},
    {LINE, "name,x,weight\nAda,0,5\nBo,2,9\nCy,4,20\nDi,6,31\n", "F 0:5 2:9 4:20 6:31", TOLD},
    {"N' = N - h\nh = 1", "day,N,h\n0,5,1\n2,9,3\n4,20,2\n6,31,8\n", COUNTS, DOUBTED, "parameter"},
};

static void counters_conditions_and_spreads_are_not_fitted(void **state)
{
    (void)state;
    try_cases(bookkeeping, COUNT_OF(bookkeeping));
}

#define PAIRS "\n0,4,30\n2,6,47\n4,9,70\n6,35,36\n"
#define SINGLES "\n0,5\n2,9\n4,20\n6,31\n"
#define HUNTED "H 0:4 2:6 4:9 6:35 P 0:30 2:47 4:70 6:36"

static const TableCase meanings[] = {
    {"[equations]\nS' = -S I\nI' = S I - I\n[labels]\nS = boys at risk\nI = boys in bed\n",
     "day,infected" SINGLES, ILL, TOLD},
    {PELTS, "year,number of lynx,number of hares" PAIRS, HARES " " LYNX, SILENT},
    {PELTS, "Year,LynxPelts,HarePelts" PAIRS, HARES " " LYNX, SILENT},
    {PELTS, "year,n_lynx,n_hare" PAIRS, HARES " " LYNX, SILENT},
    {PELTS, "year,density (lynx),density (hare)" PAIRS, HARES " " LYNX, SILENT},
    {PELTS, "ano,linces,lebres" PAIRS, HARES " " LYNX, TOLD, "linces as y"},
    {PELTS, "année,prédateurs,proies" PAIRS, HARES " " LYNX, TOLD},
    {PELTS, "Jahr,Räuber,Beute" PAIRS, HARES " " LYNX, TOLD},
    {PELTS, "year,wolves,moose" PAIRS, HARES " " LYNX, TOLD},
    {PELTS, "year,Didinium,prey" PAIRS, HARES " " LYNX, DOUBTED, "Didinium as y"},
    {HUNT, "year,prey,predators" PAIRS, HUNTED, TOLD},
    {HUNT, "year,herring,porpoise" PAIRS, HUNTED, DOUBTED},
    {RIVALS, "day,aurelia,caudatum" PAIRS, "x 0:4 2:6 4:9 6:35 y 0:30 2:47 4:70 6:36", DOUBTED},
    {RIVALS, "day,N1,N2\n0,4,5\n2,6,7\n", "x 0:4 2:6 y 0:5 2:7", DOUBTED, "t,x,y"},
    {SIR, "day,Infectious" SINGLES, ILL, TOLD},
    {SIR, "day,boys ill in bed" SINGLES, ILL, TOLD},
    {SIR, "dia,infectados" SINGLES, ILL, TOLD},
    {SIR, "day,cases" SINGLES, ILL, DOUBTED, "new or total"},
    {SIR, "day,recovered,infected" PAIRS, "I 0:30 2:47 4:70 6:36 R 0:4 2:6 4:9 6:35", TOLD},
    {SIR, "day,in bed" SINGLES, NULL, REFUSED, "--columns t,I"},
    {SIR, "day,new cases" SINGLES, NULL, REFUSED, "none of the model"},
    {SIR, "day,deaths" SINGLES, NULL, REFUSED, "would be S"},
    {"S' = -S Y\nY' = S Y - Y", "day,infected" SINGLES, NULL, REFUSED, "--columns t,Y"},
};

static void headings_match_by_any_word_or_by_meaning(void **state)
{
    (void)state;
    try_cases(meanings, COUNT_OF(meanings));
}

#define DOUBLES "\n0,5,6\n2,9,10\n4,20,21\n6,31,32\n"
#define STACKED(a, b)                                                                              \
    "\n0," a ",5\n0," b ",6\n2," a ",9\n2," b ",10\n4," a ",20\n4," b ",21\n6," a ",31\n6," b      \
    ",32\n"

static const TableCase replicates[] = {
    {GROWTH, "day,I,II" DOUBLES, TWICE, DOUBTED},
    {GROWTH, "day,1st count,2nd count" DOUBLES, TWICE, DOUBTED},
    {GROWTH, "day,N (aurelia),N (caudatum)" DOUBLES, TWICE, DOUBTED, "N (caudatum)"},
    {GROWTH, "day,Flask A,Flask B" DOUBLES, TWICE, TOLD, "replicates of N"},
    {GROWTH, "dia,Réplica 1,Réplica 2" DOUBLES, TWICE, TOLD},
    {GROWTH, "day,count,count" DOUBLES, TWICE, TOLD},
    {GROWTH, "day,N,N" DOUBLES, TWICE, SILENT},
    {GROWTH, "day,N,N.1" DOUBLES, TWICE, DOUBTED, "t,N,N"},
    {GROWTH, "day,OD_1,OD_2" DOUBLES, TWICE, DOUBTED},
    {GROWTH, "day,A,B" DOUBLES, TWICE, DOUBTED},
    {GROWTH, "day,1,2" DOUBLES, TWICE, DOUBTED},
    {GROWTH, "Hours,Control," DOUBLES, TWICE, DOUBTED},
    {GROWTH, "Hours,Control:Y1,Control:Y2" DOUBLES, TWICE, DOUBTED},
    {CURVE, "day,rep1,rep2" DOUBLES, TWICE, TOLD},
    {GROWTH, "day,mean,rep 1,rep 2\n0,5.5,5,6\n2,9.5,9,10\n", "N 0:5 0:6 2:9 2:10", TOLD, "mean"},
    {GROWTH, "day,species 1,species 2" DOUBLES, COUNTS, DOUBTED, "leaving out species 2"},
    {GROWTH, "day,pop1,pop2\n0,5,50\n2,9,90\n4,20,200\n6,31,310\n", COUNTS, DOUBTED},
    {GROWTH, ",control,,drug,\nday,rep1,rep2,rep1,rep2\n0,5,6,1,2\n2,9,10,1,3\n",
     "N 0:5 0:6 2:9 2:10", DOUBTED, "leaving out drug rep1"},
    {PELTS, "year,lynx 1,lynx 2,hare 1,hare 2\n0,4,5,30,31\n2,6,7,47,48\n",
     "x 0:30 0:31 2:47 2:48 y 0:4 0:5 2:6 2:7", DOUBTED},
    {GROWTH, "day,flask,count" STACKED("A", "B"), TWICE, TOLD, "every 'flask'"},
    {GROWTH, "day,tube no,count" STACKED("11", "17"), TWICE, TOLD},
    {GROWTH, "day,k,count" STACKED("1", "2"), TWICE, DOUBTED, "differ in 'k'"},
    {GROWTH, "day,pond,count" STACKED("North", "South"), TWICE, DOUBTED,
     "pick one with --columns t=day,N=North"},
    {GROWTH, "day,temp,count" STACKED("20", "30"), TWICE, DOUBTED, "differ in 'temp'"},
    {GROWTH, "day,rep,N\n0,a,5\n,b,6\n2,a,9\n,b,10\n4,a,20\n,b,21\n6,a,31\n,b,32\n", TWICE, TOLD},
    {GROWTH, "day,N\n0,5\n,6\n2,9\n,10\n4,20\n", "N 0:5 0:6 2:9 2:10 4:20", DOUBTED, "blank"},
    {GROWTH, "day,N\n0,5\n2,9\n,14\n4,20\n6,31\n", COUNTS, DOUBTED, "line 4"},
};

static void every_replicate_is_used(void **state)
{
    (void)state;
    try_cases(replicates, COUNT_OF(replicates));
}

#define APART "x 0:5 2:9 4:20 6:31 y 0:6 2:10 4:21 6:32"
#define SECOND "N 0:6 2:10 4:21 6:32"

static const TableCase long_layouts[] = {
    {GROWTH,
     "day,species,count\n0,aurleia,1\n0,aurelia,5\n2,aurelia,9\n4,aurelia,20\n6,aurelia,31\n",
     COUNTS, DOUBTED, "only line 2 has 'aurleia'"},
    {GROWTH, "day,N" SINGLES "0,50\n2,90\n4,200\n6,310\n",
     "N 0:5 0:50 2:9 2:90 4:20 4:200 6:31 6:310", DOUBTED, "differ much in size"},
    {PELTS, "year,animal,pelts" STACKED("hare", "lynx"), APART, TOLD, "column of its own"},
    {PELTS, "ano,espécie,n" STACKED("lebre", "lince"), APART, TOLD},
    {RIVALS, "time,variable,value" STACKED("x", "y"), APART, TOLD},
    {RIVALS, "time,name,value" STACKED("x", "y"), APART, TOLD},
    {RIVALS, "day,species,count" STACKED("1", "2"), APART, DOUBTED, "species 1 as x"},
    {GROWTH, "day,treatment,count" STACKED("control", "drug"), COUNTS, DOUBTED, "leaving out drug"},
    {GROWTH, "day,species,N" STACKED("aurelia", "caudatum"), COUNTS, DOUBTED},
    {GROWTH, "day,sex,N" STACKED("f", "m"), TWICE, DOUBTED, "every 'sex'"},
    {PELTS, "species,year,n\nlynx,0,4\nlynx,2,6\nhare,0,30\nhare,2,47\n", "x 0:30 2:47 y 0:4 2:6",
     TOLD},
    {PELTS, "species,year,n\nlynx,0,4\n,2,6\nhare,0,30\n,2,47\n", "x 0:30 2:47 y 0:4 2:6", TOLD},
    {PELTS, "who,year,n\nlynx,0,4\nlynx,3,6\nhare,1,30\nhare,2,47\n", "x 1:30 2:47 y 0:4 3:6",
     TOLD},
    {PELTS,
     "\"\",\"year\",\"species\",\"n\"\n\"1\",0,\"Lynx\",4\n\"2\",2,\"lynx\",6\n"
     "\"3\",0,\"hare\",30\n\"4\",2,\"hare\",47\n",
     "x 0:30 2:47 y 0:4 2:6", TOLD},
    {PELTS, "year,species,rep,n\n0,lynx,1,4\n0,lynx,2,5\n0,hare,1,30\n0,hare,2,31\n2,lynx,1,6\n",
     "x 0:30 0:31 y 0:4 0:5 2:6", TOLD},
    {PELTS, "year,species,mean,sd\n0,lynx,4,1\n0,hare,30,3\n2,lynx,6,1\n2,hare,47,5\n",
     "x 0:30 2:47 y 0:4 2:6", TOLD},
    {PELTS, "year,species,diet,n\n0,lynx,rich,4\n0,lynx,poor,3\n0,hare,rich,30\n0,hare,poor,20\n",
     "x 0:30 0:20 y 0:4 0:3", DOUBTED, "'diet'"},
    {GROWTH, "day,weather,N\n0,sun,5\n2,rain,9\n4,sun,20\n6,rain,31\n", COUNTS, TOLD, "words"},
    {GROWTH, "day,N,day,N\n0,5,1,6\n2,9,3,10\n", NULL, REFUSED, "second column of times"},
};

static void a_long_table_gets_a_column_for_each_series(void **state)
{
    (void)state;
    try_cases(long_layouts, COUNT_OF(long_layouts));
}

static const TableCase wide_layouts[] = {
    {PELTS, "1903,1902,1901,species\n9,6,4,lynx\n70,47,30,hare\n",
     "x 1901:30 1902:47 1903:70 y 1901:4 1902:6 1903:9", TOLD},
    {GROWTH, "hour,0,2,4,6\nyeast,5,9,20,31\n", COUNTS, TOLD, "run across"},
    {GROWTH, "Yeast in March\n\nTime (h)\t0\t2\t4\t6\nCells\t5\t9\t20\t31\n", COUNTS, TOLD},
    {GROWTH, "flask,day 0,day 2,day 4,day 6\n1,5,9,20,31\n2,6,10,21,32\n", TWICE, TOLD},
    {GROWTH, "tube,0h,2h,4h,6h\nA,5,9,20,31\nB,6,10,21,32\n", TWICE, TOLD},
    {GROWTH, "id,t0,t2,t4,t6\n1,5,9,20,31\n2,6,10,21,32\n", TWICE, DOUBTED},
    {GROWTH, "rep,0,2,4,6,Total\n1,5,9,20,31,65\n2,6,10,21,32,69\n", TWICE, TOLD, "(Total)"},
    {GROWTH, "day;0;0,5;1;1,5\nN;5;9;20;31\n", "N 0:5 0.5:9 1:20 1.5:31", TOLD},
    {GROWTH, "day,0,2,4,6\nsd,1,1,2,3\nmean,5,9,20,31\n", COUNTS, TOLD},
    {GROWTH, "0,2,4,6,8\n5,9,20,31,40\n", COUNTS " 8:40", TOLD},
    {GROWTH, "Country Name,Code,1990 [YR1990],2000 [YR2000],2010 [YR2010]\nPeru,PER,22,26,29\n",
     "N 1990:22 2000:26 2010:29", TOLD},
    {GROWTH, "Region,Lat,Long,1/22/20,1/24/20,1/26/20,1/28/20\nHubei,30.9,112.2,5,9,20,31\n",
     COUNTS, TOLD},
    {GROWTH, "Cycle Nr.,1,2,3,4\nTime [s],0,2,4,6\nTemp. [°C],37,37.1,37,36.9\nA1,5,9,20,31\n",
     COUNTS, TOLD},
    {PELTS, ",0,2,4,6\nlynx,4,6,9,35\nhare,30,47,70,36\n", HARES " " LYNX, TOLD},
    {PELTS, "\"\",\"X0\",\"X2\",\"X4\",\"X6\"\n\"lynx\",4,6,9,35\n\"hare\",30,47,70,36\n",
     HARES " " LYNX, TOLD},
    {GROWTH, "year,age 1,age 2,age 3\n0,5,1,0\n2,9,2,1\n4,20,4,1\n6,31,7,2\n", COUNTS, DOUBTED},
    {GROWTH, "hour,0,2,4,6\nyeast,5,9,20\n", NULL, REFUSED, "data.csv:2: this row has 4 cells"},
    {GROWTH, "hour,0,2,4,6\nyeast,5,9,2O,31\n", NULL, REFUSED, "data.csv:2: '2O' in column 4"},
};

static void times_may_run_across(void **state)
{
    (void)state;
    try_cases(wide_layouts, COUNT_OF(wide_layouts));
}

#define DATED(a, b, c, d) "\n" a ",5\n" b ",9\n" c ",20\n" d ",31\n"

static const TableCase dates[] = {
    {"[parameters]\nyear = 1\nmonth = 1\n[definitions]\nN = year + month\n",
     "year,month,N\n2023,11,5\n2023,12,9\n2024,1,20\n", "N 2023:5 2023:9 2024:20", SILENT},
    {GROWTH, "date,N\n2024-03-01,about 5\n2024-03-03,9\n2024-03-05,20\n", NULL, REFUSED,
     "data.csv:2: 'about 5'"},
    {GROWTH, "date,N" DATED("2024-02-27", "2024-02-29", "2024-03-02", "2024-03-04"), COUNTS, TOLD},
    {GROWTH, "date,N" DATED("2100/2/27", "2100/3/1", "2100/3/3", "2100/3/5"), COUNTS, TOLD},
    {GROWTH, "data,N" DATED("29/12/2023", "31/12/2023", "02/01/2024", "04/01/2024"), COUNTS, TOLD},
    {GROWTH, "when,N" DATED("12/29/99", "12/31/99", "1/2/00", "1/4/00"), COUNTS, TOLD},
    {GROWTH, "Datum,N" DATED("27.3.2024", "29.3.2024", "31.3.2024", "2.4.2024"), COUNTS, TOLD},
    {GROWTH, "date,N" DATED("28-Apr-24", "30-Apr-24", "2-May-24", "4-May-24"), COUNTS, TOLD},
    {GROWTH, "date,N" DATED("\"May 1, 2024\"", "\"May 3, 2024\"", "5 May 2024", "7th May 2024"),
     COUNTS, TOLD},
    {GROWTH, "date,N" DATED("01/03/2024", "03/03/2024", "05/03/2024", "07/03/2024"), COUNTS,
     DOUBTED, "day/month/year"},
    {GROWTH, "date,N" DATED("03/01/2024", "03/03/2024", "03/05/2024", "03/07/2024"), COUNTS,
     DOUBTED, "month/day/year"},
    {GROWTH, "date (mm/dd/yyyy),N" DATED("01/03/2023", "02/03/2023", "03/03/2023", "04/03/2023"),
     "N 0:5 31:9 59:20 90:31", TOLD},
    {GROWTH, "month,N" DATED("2023-11", "2023-12", "2024-01", "2024-02"), "N 0:5 30:9 61:20 92:31",
     TOLD},
    {GROWTH, "month,N" DATED("202311", "202312", "202401", "202402"), "N 0:5 30:9 61:20 92:31",
     TOLD},
    {GROWTH,
     "time,N" DATED("2024-03-01T18:00:00Z", "2024-03-02 00:00", "2024-03-02 07:00:00+01:00",
                    "2024-03-02 6:00 PM"),
     "N 0:5 0.25:9 0.5:20 1:31", TOLD},
    {GROWTH, "date,N\n2024-03-07,31\n2024-03-05,20\n2024-03-03,9\n2024-03-01,5\n", COUNTS, TOLD,
     "2024-03-01"},
    {GROWTH, "N,sampled\n5,2024-03-01\n9,2024-03-03\n20,2024-03-05\n31,2024-03-07\n", COUNTS, TOLD},
    {GROWTH, "date,time,N\n2024-03-01,08:00,5\n2024-03-01,20:00,9\n2024-03-02,08:00,20\n",
     "N 0:5 0.5:9 1:20", TOLD, "added to the dates"},
    {GROWTH, "date,day,N\n2024-03-28,28,5\n2024-03-30,30,9\n2024-04-01,1,20\n2024-04-03,3,31\n",
     COUNTS, TOLD},
    {GROWTH, "date,day,N\n1/3/24,0,5\n3/3/24,2,9\n5/3/24,4,20\n7/3/24,6,31\n", COUNTS, SILENT},
    {GROWTH, "Time,N" DATED("0:00:00", "2:00:00", "4:00:00", "6:00:00"), COUNTS, TOLD, "hours"},
    {GROWTH, "Time,N" DATED("00:30:00", "23:00:00", "1.02:00:00", "2 days 00:00:00"),
     "N 0.5:5 23:9 26:20 48:31", TOLD},
    {GROWTH, "Time (mm:ss),N" DATED("0:00", "2:00", "4:00", "6:00"), COUNTS, TOLD, "minutes"},
    {GROWTH, "year,month,N\n2023,11,5\n2023,12,9\n2024,1,20\n", "N 2023.83:5 2023.92:9 2024:20",
     TOLD, "added to 'year'"},
    {GROWTH, "year,month,N\n2023,Jan,5\n2023,Jul,9\n2024,Jan,20\n", "N 2023:5 2023.5:9 2024:20",
     TOLD},
    {GROWTH, "year,month,N\n2022,6,5\n2023,7,9\n2024,6,20\n", "N 2022:5 2023:9 2024:20", SILENT},
    {GROWTH, "day,month,year,N" DATED("27,2,2024", "29,2,2024", "2,3,2024", "4,3,2024"), COUNTS,
     TOLD},
    {GROWTH, "day,hour,N\n0,0,5\n0,12,9\n1,0,20\n", "N 0:5 0.5:9 1:20", TOLD},
    {GROWTH, "day,hour,N\n0,0,5\n0,12,9\n1,24,20\n", "N 0:5 12:9 24:20", SILENT},
    {GROWTH, "day,month,N\n27,2,5\n28,2,9\n2,3,20\n", "N 2:20 27:5 28:9", DOUBTED, "'month'"},
    {GROWTH, "day,date,N\nFri,2024-03-01,5\nSun,2024-03-03,9\n", "N 0:5 2:9", TOLD},
    {GROWTH, "when,N" DATED("Day 0", "Day 2", "day 4", "Day 6"), COUNTS, SILENT},
    {GROWTH, "time,N" DATED("0 h", "2h", "4 h", "6 h"), COUNTS, SILENT},
    {GROWTH, "time,N" DATED("0 min", "30 min", "1 h", "2 h"), NULL, REFUSED, "'0 min'"},
    {GROWTH, "when,a,b\nJan,1,5\nFeb,2,9\n", NULL, REFUSED, "'Jan'"},
    {GROWTH, "date,N\n200330,5\n200401,9\n", "N 200330:5 200401:9", DOUBTED, "plain numbers"},
    {GROWTH, "Datum;N\n28.03;5\n30.03;9\n", "N 28.03:5 30.03:9", DOUBTED, "plain numbers"},
    {GROWTH, "date,N\n43891,5\n43893,9\n", "N 43891:5 43893:9", SILENT},
    {GROWTH, "season,N\n2000-01,5\n2001-02,9\n", NULL, REFUSED, "spans two years"},
    {GROWTH, "time,N" DATED("20:00", "23:00", "02:00", "05:00"), NULL, REFUSED,
     "data.csv:4: the time of day goes back"},
    {GROWTH, "date,N" DATED("1-Mar", "3-Mar", "5-Mar", "7-Mar"), NULL, REFUSED, "whole date"},
    {GROWTH, "date,N" DATED("2023-02-25", "2023-02-27", "2023-02-29", "2023-03-03"), NULL, REFUSED,
     "data.csv:4"},
    {GROWTH, "date,N" DATED("13/03/2024", "03/15/2024", "17/03/2024", "19/03/2024"), NULL, REFUSED,
     "data.csv:3"},
};

static void dates_are_days_since_the_first(void **state)
{
    (void)state;
    try_cases(dates, COUNT_OF(dates));
}

#define GAPPED "N 0:5 4:20 6:31"

static const TableCase cells[] = {
    {GROWTH, "t,N,notes\n0,5\n2,9,shaken\n4,20\n6,31\n", COUNTS, TOLD},
    {GROWTH, "t,N\n0,5\n2,9,shaken\n4,20\n", NULL, REFUSED, "every column needs a heading"},
    {GROWTH, "aurelia\nt,N\n0,5\n2,9\n\ncaudatum\nt,N\n0,1\n2,3\n", NULL, REFUSED,
     "data.csv:6: 'caudatum' interrupts"},
    {GROWTH, "t,N\n0,5\n2,ND\n4,20\n6,31\n", GAPPED, DOUBTED, "'ND' on line 3"},
    {GROWTH, "t,N\n0,5\n2,#DIV/0!\n4,20\n6,31\n", GAPPED, DOUBTED},
    {GROWTH, "t,N\n0,5\n2,missing\n4,20\n6,31\n", GAPPED, SILENT},
    {GROWTH, "t,N\n0,5\n2,-9999.0\n4,20\n6,31\n", GAPPED, DOUBTED, "-9999 on line 3"},
    {GROWTH, "t,N\n0,5\n2,-99\n4,20\n6,31\n", GAPPED, DOUBTED},
    {GROWTH, "t,N\n0,5\n2,-1\n4,20\n", "N 0:5 2:-1 4:20", DOUBTED, "-1 on line 3"},
    {GROWTH, "t,N\n0,5\n2,9999\n4,20\n", "N 0:5 2:9999 4:20", DOUBTED},
    {GROWTH, "t,N\n0,-40\n2,-99\n4,-120\n", "N 0:-40 2:-99 4:-120", SILENT},
    {GROWTH, "t,N\n0,900\n2,999\n4,1100\n", "N 0:900 2:999 4:1100", SILENT},
    {GROWTH, "t;N\n0;5±0,5\n2;9 +/- 1\n4;20,0 ± 2,5\n6;31\n", COUNTS, TOLD, "before the ±"},
    {GROWTH, "t N\n0 1.200\n2 3.450\n", "N 0:1.2 2:3.45", DOUBTED, "could mean 1200"},
    {GROWTH, "ano,N\n0,1.200\n2,3.450\n", "N 0:1.2 2:3.45", DOUBTED, "could mean 1200"},
    {GROWTH, "t,N\n0,950\n2,1.020\n", "N 0:950 2:1.02", DOUBTED, "could mean 1020"},
    {GROWTH, "t;N\n0;1,200\n2;3,450\n", "N 0:1.2 2:3.45", TOLD, "could mean 1200"},
    {GROWTH, "t N\n0 1.2000\n2 3.450\n", "N 0:1.2 2:3.45", SILENT},
    {GROWTH, "t,N" SINGLES "Total,65\nSD,11.6\n", COUNTS, TOLD, "Total and SD"},
    {GROWTH, "dia;N\n0;5\n2;9\n4;20\n6;31\n;\nMédia;16,25\n", COUNTS, TOLD, "line 7"},
    {GROWTH, "t,N,comments\n0,5,\n2,9,2nd try\n4,20,?\n6,31,37\n", COUNTS, TOLD},
    {GROWTH, "sample,t,N\n1a,0,5\n1b,2,9\n2a,4,20\n2b,6,31\n", COUNTS, TOLD},
    {GROWTH, "  day yeast\n1   0     5\n2   2     9\n3   4    20\n4   6    31\n", COUNTS, DOUBTED,
     "row number"},
    {GROWTH, "\"day\"\t\"N\"\n\"17\"\t0\t5\n\"4\"\t2\t9\n\"9\"\t4\t20\n\"1\"\t6\t31\n", COUNTS,
     SILENT},
    {GROWTH, ",0,1\n0,0,5\n1,2,9\n2,4,20\n3,6,31\n", COUNTS, SILENT},
    {GROWTH,
     "Software Version,3.04\nDate,3/1/2024\nWavelength,600\n\nTime,T° 600,A1\n"
     "0:00:00,37,5\n2:00:00,37.1,9\n4:00:00,37,20\n6:00:00,37,31\n",
     COUNTS, TOLD},
    {GROWTH, "t,N\n0,<1\n2,9\n4,20\n", NULL, REFUSED, "a bound cannot be fitted"},
    {GROWTH, "t,N\n0,5\n2,2024-09-01\n4,20\n", NULL, REFUSED, "a spreadsheet may have"},
    {GROWTH, "t,N\n1,9,6\n2,18,3\n3,29,0\n", NULL, REFUSED, "comma inside a number"},
};

static void odd_cells_and_rows_are_read_aloud_or_refused(void **state)
{
    (void)state;
    try_cases(cells, COUNT_OF(cells));
}

#define TWO_SPECIES "day,species,count" STACKED("aurelia", "caudatum")

static const TableCase namings[] = {
    {GROWTH, "t,note,N\n0,a,5\n2,b,9\n4,,20\n6,c,31\n", COUNTS, SILENT, NULL, "t,N"},
    {GROWTH, "t,note,N\n0,a,5\n2,b,9\n4,,20\n6,c,31\n", COUNTS, SILENT, NULL, "t,-,N"},
    {GROWTH, "month,k,N\nJan,0,5\nMar,2,9\nMay,4,20\nJul,6,31\n", COUNTS, SILENT, NULL, "-,t,N"},
    {GROWTH, "t,mass,N\n0,1 g,5\n2,<2,9\n4,3 g,20\n6,4,31\n", COUNTS, SILENT, NULL, "t,-,N"},
    {GROWTH, "t,Mean,SD,N\n0,1,1,5\n2,1,1,9\n4,2,1,20\n6,4,1,31\n", COUNTS, SILENT, NULL,
     "t,-,-,N"},
    {GROWTH, ",a,b\n0,5,1\n1,9,1\n", "N 0:5 1:9", SILENT, NULL, "t,N,-"},
    {GROWTH, ",a,b\n0,5,1\n1,9,2\n", "N 5:1 9:2", SILENT, NULL, "t,N"},
    {GROWTH, "date,hour,N\n2024-03-01,0,5\n2024-03-03,48,9\n", "N 0:5 2:9", TOLD, "days", "t,-,N"},
    {GROWTH, TWO_SPECIES, TWICE, TOLD, "used together", "t,N"},
    {GROWTH, TWO_SPECIES, SECOND, TOLD, NULL, "t,-,N"},
    {GROWTH, TWO_SPECIES, SECOND, TOLD, NULL, "N = Caudatum, t = day"},
    {GROWTH, TWO_SPECIES, NULL, REFUSED, "'species' holds no numbers", "t,species,N"},
    {GROWTH, TWO_SPECIES, NULL, REFUSED, "are day, aurelia and caudatum", "t=day,N=bursaria"},
    {GROWTH, TWO_SPECIES, NULL, REFUSED, "3 columns of numbers (day, aurelia and", "t,N,-,-"},
    {GROWTH, "day,flask,count" STACKED("A", "B"), TWICE, TOLD, NULL, "t,-,N"},
    {GROWTH, "day,flask,count" STACKED("A", "B"), SECOND, TOLD, NULL, "t=day,N=B"},
    {GROWTH, "k,0,2,4,6\na,5,9,20,31\nb,6,10,21,32\n", SECOND, TOLD, NULL, "t,-,N"},
};

static void naming_the_columns_rescues_any_table(void **state)
{
    (void)state;
    try_cases(namings, COUNT_OF(namings));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counters_conditions_and_spreads_are_not_fitted),
        cmocka_unit_test(headings_match_by_any_word_or_by_meaning),
        cmocka_unit_test(every_replicate_is_used),
        cmocka_unit_test(a_long_table_gets_a_column_for_each_series),
        cmocka_unit_test(times_may_run_across),
        cmocka_unit_test(dates_are_days_since_the_first),
        cmocka_unit_test(odd_cells_and_rows_are_read_aloud_or_refused),
        cmocka_unit_test(naming_the_columns_rescues_any_table),
    };
    return RUN_TESTS(tests);
}
