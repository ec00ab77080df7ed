/* The guesses that were made in reading a lesson's tables. */
#include "lesson/audit.h"

/* At `place`, or else at the file. */
static void warn(Problems *problems, Span place, const char *path, const char *text)
{
    Error error;
    if (place.start)
        error_set_at(&error, place, "%s", text);
    else
        error_set(&error, path, 0, "%s", text);
    error.warning = true;
    problems_add(problems, &error);
}

static void warn_of_doubts(Problems *problems, const Table *table, TableNotes notes)
{
    for (int i = 0; i < notes.count; i++)
        if (notes.items[i].doubt)
            warn(problems, table->mention, table->path, notes.items[i].text);
}

void audit_table(const Table *table, Problems *problems)
{
    warn_of_doubts(problems, table, table->notes);
    for (int i = 0; i < table->columns; i++)
        warn_of_doubts(problems, table, table->about[i].notes);
}

/* A table that does not follow the model may still be listed, or name a view's axes. */
static void audit_panel(const Panel *panel, Problems *problems)
{
    Arena *scratch = arena_new();
    Observations observations;
    Error unmatched;
    if (observations_match(scratch, panel->model, panel->data, &observations, &unmatched)) {
        for (int i = 0; i < observations.doubts.count; i++)
            warn(problems, panel->data->mention, panel->data->path, observations.doubts.items[i]);
    } else {
        audit_table(panel->data, problems);
    }
    arena_free(scratch);
}

void audit_data(const Lesson *lesson, Problems *problems)
{
    bool home_checked = false;
    for (int i = 0; i < lesson->steps.count; i++) {
        const Step *step = &lesson->steps.items[i];
        for (int k = 0; k < step->panel_count; k++) {
            const Panel *panel = &step->panels[k];
            const bool home = panel->data == lesson->home.data;
            if (panel->model && panel->data && !(home && home_checked))
                audit_panel(panel, problems);
            home_checked |= home;
        }
    }
}
