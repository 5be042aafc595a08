/* The values of a command: checking them against its parameters, and reading them. */
#include <inttypes.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/frame/frame.h"

/* Even places are false, and odd ones true. */
static const char *const flag_words[] = {"off", "on", "no", "yes", "false", "true", "0", "1", NULL};

static bool find_word(const char *const *words, const char *word, int64_t *place)
{
    *place = text_index(words, word);
    return *place >= 0;
}

static gh_status refuse_choice(const struct sim_param *param, gh_error *err)
{
    char list[256] = "";
    for (size_t i = 0; param->choices[i]; i++)
        text_append(list, sizeof list, "%s%s", i ? ", " : "", param->choices[i]);
    return FAIL_FIELD(err, GH_INVALID, param->name, "%s must be one of: %s", param->name, list);
}

/* Every type but text comes down to a number. */
static gh_status convert(const struct sim_param *param, const char *text, int64_t *number,
                         gh_error *err)
{
    gh_datetime time;
    switch (param->type) {
    case SIM_INT:
        if (!text_to_int(text, number) || *number < param->min || *number > param->max)
            return FAIL_FIELD(err, GH_INVALID, param->name,
                              "%s must be a number from %" PRId64 " to %" PRId64, param->name,
                              param->min, param->max);
        break;
    case SIM_FLAG:
        if (!find_word(flag_words, text, number))
            return FAIL_FIELD(err, GH_INVALID, param->name, "%s must be on or off", param->name);
        *number %= 2;
        break;
    case SIM_CHOICE:
        return find_word(param->choices, text, number) ? GH_OK : refuse_choice(param, err);
    case SIM_DATETIME:
        TRY(gh_datetime_parse(text, &time, err));
        *number = gh_datetime_to_seconds(time);
        break;
    case SIM_TEXT:
        break;
    }
    return GH_OK;
}

static gh_status set_value(struct sim_call *call, const struct sim_param *param, const char *text)
{
    int64_t number = 0;
    if (sim_has(call, param->name))
        return FAIL_FIELD(call->err, GH_INVALID, param->name, "%s is given twice", param->name);
    TRY(convert(param, text, &number, call->err));
    if (json_object_set_new(call->values, param->name, json_pack("[sI]", text, (json_int_t)number)))
        return FAIL_FIELD(call->err, GH_INVALID, param->name, "%s is not UTF-8 text", param->name);
    return GH_OK;
}

static const struct sim_param *find_named(const struct sim_param *params, const char *word)
{
    for (; params && params->name; params++)
        if (text_starts_with(word, params->name) && word[strlen(params->name)] == '=')
            return params;
    return NULL;
}

static gh_status take_word(struct sim_call *call, const struct sim_param *params,
                           const struct sim_param *more, const char *word)
{
    const char *equals = strchr(word, '=');
    if (equals) {
        const struct sim_param *param = find_named(params, word);
        if (param || (param = find_named(more, word)))
            return set_value(call, param, equals + 1);
        return FAIL(call->err, GH_INVALID, "that command takes no \"%.*s\"; try help",
                    (int)(equals - word), word);
    }
    for (; params && params->name; params++)
        if (!sim_has(call, params->name))
            return set_value(call, params, word);
    return FAIL(call->err, GH_INVALID, "\"%s\" is one value too many; try help", word);
}

static gh_status complete(struct sim_call *call, const struct sim_param *params)
{
    for (; params && params->name; params++) {
        if (sim_has(call, params->name))
            continue;
        if (params->fallback)
            TRY(set_value(call, params, params->fallback));
        else if (params->required)
            return FAIL_FIELD(call->err, GH_INVALID, params->name, "%s is missing", params->name);
    }
    return GH_OK;
}

gh_status call_parse(struct sim_call *call, const struct sim_param *params,
                     const struct sim_param *more, size_t count, const char *const words[])
{
    json_object_clear(call->values);
    for (size_t i = 0; i < count; i++)
        TRY(take_word(call, params, more, words[i]));
    TRY(complete(call, params));
    return complete(call, more);
}

bool sim_has(const struct sim_call *call, const char *name)
{
    return json_object_get(call->values, name) != NULL;
}

const char *sim_text(const struct sim_call *call, const char *name)
{
    return json_string_value(json_array_get(json_object_get(call->values, name), 0));
}

int64_t sim_int(const struct sim_call *call, const char *name)
{
    return json_integer_value(json_array_get(json_object_get(call->values, name), 1));
}

unsigned sim_unsigned(const struct sim_call *call, const char *name)
{
    return (unsigned)sim_int(call, name);
}

bool sim_flag(const struct sim_call *call, const char *name)
{
    return sim_int(call, name) != 0;
}

gh_datetime sim_datetime(const struct sim_call *call, const char *name)
{
    return gh_datetime_from_seconds(sim_int(call, name));
}

gh_status sim_answer(struct sim_call *call, json_t *object)
{
    return json_object_update_new(call->answer, object) == 0 ? GH_OK : FAIL_MEMORY(call->err);
}
