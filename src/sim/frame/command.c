/* Finds what a command means: `add`, `list`, `help`, or a verb for one device or for all. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/frame/frame.h"

struct words {
    size_t count;
    const char *const *at;
};

static struct words rest_of(struct words words)
{
    return (struct words){words.count - 1, words.at + 1};
}

static const struct sim_verb *find_in(const struct sim_verb *verbs, const char *name)
{
    for (; verbs && verbs->name; verbs++)
        if (text_equal(verbs->name, name))
            return verbs;
    return NULL;
}

static const struct sim_verb *find_verb(const struct sim_family *family, const char *name)
{
    const struct sim_verb *verb = find_in(sim_shared_verbs, name);
    return verb ? verb : find_in(family->verbs, name);
}

static gh_status run_verb(struct sim_device *device, struct words words, struct sim_call *call)
{
    const char *name = words.count > 0 ? words.at[0] : "show";
    const struct sim_verb *verb = find_verb(device->family, name);
    if (!verb)
        return FAIL(call->err, GH_INVALID, "%s has no command \"%s\"; try help", device->name,
                    name);
    if (words.count > 0)
        words = rest_of(words);
    TRY(call_parse(call, verb->params, NULL, words.count, words.at));
    if (!device->powered && !verb->unpowered)
        return FAIL(call->err, GH_CONFLICT, "%s has no power", device->name);
    time_fire_timers(device);
    return verb->run(device, call);
}

static gh_status run_for_all(struct sim *sim, struct words words, struct sim_call *call)
{
    json_t *items = json_array();
    TRY(sim_answer(call, json_pack("{so}", "items", items)));
    for (size_t i = 0; i < sim->devices.count; i++) {
        struct sim_call each = {call->values, json_object(), call->err};
        if (json_array_append_new(items, each.answer) != 0)
            return FAIL_MEMORY(call->err);
        TRY(run_verb(sim->devices.items[i], words, &each));
    }
    return GH_OK;
}

static gh_status add(struct sim *sim, struct words words, struct sim_call *call)
{
    char names[256] = "";
    for (const struct sim_family *const *family = sim_families; *family; family++) {
        if (words.count > 0 && text_equal((*family)->name, words.at[0])) {
            words = rest_of(words);
            TRY(call_parse(call, (*family)->params, sim_device_params, words.count, words.at));
            return sim_device_add(sim, *family, call);
        }
        text_append(names, sizeof names, "%s%s", *names ? ", " : "", (*family)->name);
    }
    return FAIL(call->err, GH_INVALID, "say which kind of device to add: %s", names);
}

static gh_status list(struct sim *sim, struct words words, struct sim_call *call)
{
    TRY(call_parse(call, NULL, NULL, words.count, words.at));
    json_t *items = json_array();
    TRY(sim_answer(call, json_pack("{so}", "items", items)));
    for (size_t i = 0; i < sim->devices.count; i++)
        if (json_array_append_new(items, device_describe(sim->devices.items[i])) != 0)
            return FAIL_MEMORY(call->err);
    return GH_OK;
}

static gh_status help(struct sim *sim, struct words words, struct sim_call *call)
{
    struct buffer text = {0};
    help_write(sim, words.count > 0 ? words.at[0] : NULL, &text);
    gh_status status = text.size > 0 || text.failed
                           ? sim_answer(call, json_pack("{ss}", "help", buffer_text(&text)))
                           : FAIL(call->err, GH_INVALID, "there is no such command; try help");
    buffer_free(&text);
    return status;
}

static const struct {
    const char *name;
    gh_status (*run)(struct sim *sim, struct words words, struct sim_call *call);
} general_commands[] = {{"add", add}, {"list", list}, {"help", help}, {"all", run_for_all}};

bool command_is_reserved(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(general_commands); i++)
        if (text_equal(general_commands[i].name, name))
            return true;
    return false;
}

/* A verb needs no device's name while only one device has that verb. */
static gh_status run_unnamed(struct sim *sim, struct words words, struct sim_call *call)
{
    struct sim_device *only = NULL;
    for (size_t i = 0; i < sim->devices.count; i++) {
        if (!find_verb(sim->devices.items[i]->family, words.at[0]))
            continue;
        if (only)
            return FAIL(call->err, GH_INVALID, "say which device, as in \"%s %s\"", only->name,
                        words.at[0]);
        only = sim->devices.items[i];
    }
    if (!only)
        return FAIL(call->err, GH_INVALID, "\"%s\" is no device and no command; try list, or help",
                    words.at[0]);
    return run_verb(only, words, call);
}

gh_status command_run(struct sim *sim, size_t count, const char *const at[], struct sim_call *call)
{
    struct words words = {count, at};
    if (count == 0)
        return GH_OK;
    for (size_t i = 0; i < COUNT_OF(general_commands); i++)
        if (text_equal(general_commands[i].name, at[0]))
            return general_commands[i].run(sim, rest_of(words), call);
    struct sim_device *device = device_find(sim, at[0]);
    return device ? run_verb(device, rest_of(words), call) : run_unnamed(sim, words, call);
}

/* Ends the word at *cursor in place, without its quotes, and moves past it. */
static gh_status cut_word(char **cursor, gh_error *err)
{
    char *from = *cursor, *to = *cursor;
    bool quoted = false;
    for (; *from && (quoted || !isspace((unsigned char)*from)); from++) {
        if (*from == '"')
            quoted = !quoted;
        else
            *to++ = *(*from == '\\' && from[1] ? ++from : from);
    }
    *cursor = from + (*from != '\0');
    *to = '\0';
    return quoted ? FAIL(err, GH_INVALID, "a closing quote is missing") : GH_OK;
}

gh_status command_split(char *line, const char *words[SIM_WORDS], size_t *count, gh_error *err)
{
    for (*count = 0; *(line += strspn(line, " \t\r\n")) && *line != '#';) {
        if (*count == SIM_WORDS)
            return FAIL(err, GH_INVALID, "a command can have at most %d words", SIM_WORDS);
        words[(*count)++] = line;
        TRY(cut_word(&line, err));
    }
    return GH_OK;
}
