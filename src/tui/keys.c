#include "tui/keys.h"

const KeyBinding bindings[ACTION_COUNT] = {
    [ACTION_HINT] = {'?', 0, IN_LESSON, "a hint, and in the end the answer"},
    [ACTION_BACK] = {'b', 'P', IN_LESSON, "back one step"},
    [ACTION_SKIP] = {'s', 'N', IN_LESSON, "skip to the next step"},
    [ACTION_FREE_PLAY] = {'f', 'O', IN_LESSON | IN_COURSE, "free play with the model"},
    [ACTION_WORKING] = {'w', 0, IN_LESSON, "the working, once you have answered"},
    [ACTION_FORMULAS] = {'m', 0, IN_EXPLORE, "the equilibria as formulas"},
    [ACTION_WORK] = {'w', 0, IN_EXPLORE | IN_COURSE, "work the model out by hand"},
    [ACTION_VIEW] = {'v', 0, IN_EXPLORE, "the next view"},
    [ACTION_EDIT] = {'e', 0, IN_EXPLORE, "edit the equations"},
    [ACTION_LOG] = {'l', 0, IN_EXPLORE, "a log axis, on or off"},
    [ACTION_LONGER] = {']', 0, IN_EXPLORE, "run for twice as long"},
    [ACTION_SHORTER] = {'[', 0, IN_EXPLORE, "run for half as long"},
    [ACTION_ZOOM] = {'z', 'X', IN_LESSON | IN_EXPLORE, "enlarge the plot, or shrink it"},
    [ACTION_REFRAME] = {'x', 0, IN_LESSON | IN_EXPLORE, "fit the axes to the curves"},
    [ACTION_RESET] = {'r', 'R', IN_LESSON | IN_EXPLORE, "reset the sliders"},
    [ACTION_DOTS] = {'a', 'T', IN_ANY, "ASCII or Braille dots"},
    [ACTION_GLOSSARY] = {'g', 'G', IN_ANY, "glossary"},
    [ACTION_HELP] = {'h', 0, IN_ANY, "help"},
    [ACTION_COURSE] = {'c', 0, IN_LESSON, "the course menu"},
    [ACTION_LEAVE] = {'q', 0, IN_EXPLORE, "leave free play"},
    [ACTION_QUIT] = {'q', 0, IN_COURSE | IN_LESSON, "quit; your place is saved"},
};

Action key_action(Key key, unsigned screen, bool typing)
{
    for (Action action = ACTION_NONE + 1; action < ACTION_COUNT; action++) {
        const KeyBinding *binding = &bindings[action];
        const bool by_letter = key.code == binding->letter && (!typing || action == ACTION_HINT);
        if ((binding->screens & screen) &&
            (by_letter || (binding->control && key.code == CONTROL(binding->control))))
            return action;
    }
    return key.code == '?' && !typing ? ACTION_HELP : ACTION_NONE;
}

KeyName action_key(Action action, bool typing)
{
    const KeyBinding *binding = &bindings[action];
    return typing && binding->control ? (KeyName){{'^', binding->control}}
                                      : (KeyName){{binding->letter}};
}
