/* [events]: each value starts with at, every, when or hold. */
#include "model/loader.h"

/* Whether the text starts with `word`; if so `rest` is what follows. */
static bool starts_with(Span text, const char *word, Span *rest)
{
    Span before;
    return span_cut(text, word, &before, rest) && span_empty(before);
}

Strings events_targets(Loader *loader, const IniSection *section)
{
    Strings targets = {0};
    for (int i = 0; section && i < section->entries.count && i < MODEL_MAX_EVENTS; i++) {
        const Span text = ini_bare(loader->arena, section->entries.items[i].value);
        Span before, after, name;
        const bool holds = starts_with(text, "hold", &after);
        span_cut(text, holds ? "by" : ":", &before, &after);
        const Spans actions = span_items(loader->arena, after);
        for (int j = 0; j < actions.count && j < MODEL_MAX_NAMES; j++) {
            span_cut(actions.items[j], holds ? "in" : "=", &name, &after);
            LIST_PUSH(loader->arena, targets,
                      name_fold(loader->arena, name.start, name.end - name.start));
        }
    }
    return targets;
}

static const Expr *formula(Loader *loader, Span text)
{
    const Formula read = loader_formula(loader, text);
    loader_forbid_ages(loader, read);
    return read.expr;
}

/* The slot of `name` if it lies in first..last, else -1. */
static int target(Loader *loader, Span name, int first, int last, const char *wanted)
{
    Error error;
    const int slot = scope_slot(&loader->model->scope, name, &error);
    if (slot < 0)
        problems_add(loader->problems, &error);
    else if (slot < first || slot > last)
        problems_add_at(loader->problems, name, "'%.*s' is not %s", SPAN_ARGS(name), wanted);
    return slot >= first && slot <= last ? slot : -1;
}

/* hold = "hold" variable "at" formula "by" parameter "in" range */
static void read_hold(Loader *loader, Event *event, Span text)
{
    const Model *model = loader->model;
    Span held, level, control, lo, hi, rest;
    if (!span_cut(text, "at", &held, &rest) || !span_cut(rest, "by", &level, &rest) ||
        !span_cut(rest, "in", &control, &rest) || !expr_cut_range(rest, &lo, &hi)) {
        problems_add_at(loader->problems, event->source,
                        "write this as: hold x at 500 by h in 0..100");
        return;
    }
    event->kind = EVENT_HOLD;
    event->held = target(loader, held, 1, model->equation_count, "a variable with an equation");
    event->control =
        target(loader, control, model->variable_count + 1, model->state_count, "a parameter");
    event->trigger = formula(loader, level);
    event->limits = (ExprRange){formula(loader, lo), formula(loader, hi)};
}

/* trigger = "at" formula | "when" formula | "every" formula ["from" formula] ["until" formula] */
static bool read_trigger(Loader *loader, Event *event, Span text)
{
    Span rest, part;
    if (starts_with(text, "when", &rest)) {
        event->kind = EVENT_WHEN;
        event->trigger = formula(loader, rest);
        return true;
    }
    if (starts_with(text, "every", &rest)) {
        event->kind = EVENT_EVERY;
        if (span_cut(rest, "until", &rest, &part))
            event->until = loader_constant(loader, part).expr;
        if (span_cut(rest, "from", &rest, &part))
            event->from = loader_constant(loader, part).expr;
    } else if (!starts_with(text, "at", &rest)) {
        return false;
    }
    event->trigger = loader_constant(loader, rest).expr;
    return true;
}

static void read_actions(Loader *loader, Event *event, Span text)
{
    const Spans actions = span_items(loader->arena, text);
    for (int i = 0; i < actions.count && loader->problems->list.count < PROBLEMS_MAX; i++) {
        Span name, value;
        if (!span_cut(actions.items[i], "=", &name, &value) || i >= MODEL_MAX_NAMES) {
            problems_add_at(loader->problems, name, "expected a change, such as N = N + 10");
            return;
        }
        const int slot =
            target(loader, name, 1, loader->model->state_count, "a variable or a parameter");
        LIST_PUSH(loader->arena, event->assignments, (Assignment){slot, formula(loader, value)});
    }
}

void events_read(Loader *loader, const IniSection *section)
{
    Strings names = {0};
    for (int i = 0; section && i < section->entries.count; i++) {
        const IniEntry *entry = &section->entries.items[i];
        if (i == MODEL_MAX_EVENTS) {
            problems_add_at(loader->problems, entry->key, "a model has at most %d events", i);
            return;
        }
        Event event = {.kind = EVENT_AT,
                       .name = span_text(loader->arena, entry->key),
                       .source = ini_bare(loader->arena, entry->value)};
        if (strings_find(names, event.name) >= 0)
            problems_add_at(loader->problems, entry->key, "'%s' is given twice", event.name);
        LIST_PUSH(loader->arena, names, event.name);
        Span trigger, rest;
        if (starts_with(event.source, "hold", &rest))
            read_hold(loader, &event, rest);
        else if (span_cut(event.source, ":", &trigger, &rest) && !span_empty(rest) &&
                 read_trigger(loader, &event, trigger))
            read_actions(loader, &event, rest);
        else
            problems_add_at(loader->problems, event.source,
                            "an event reads like 'at 5: N = N/2', 'every 21: Q = Q + 1', "
                            "'when N < 100: h = 0' or 'hold N at 500 by h in 0..100'");
        LIST_PUSH(loader->arena, loader->model->events, event);
    }
}
