#include "util/captions.h"

#include <string.h>

#include "base/base.h"
#include "base/text.h"

static bool is_for_command(const struct caption *caption, const char *command)
{
    if (!caption->commands)
        return true;
    for (const char *at = caption->commands; command && *at; at += *at == '|') {
        size_t size = strcspn(at, "|");
        if (strncmp(command, at, size) == 0 && (command[size] == ' ' || !command[size]))
            return true;
        at += size;
    }
    return false;
}

static const struct caption *find(const struct caption *row, const char *command, const char *name)
{
    for (; row->name; row++)
        if (*row->name == *name && text_equal(row->name, name) && is_for_command(row, command))
            return row;
    return NULL;
}

const struct caption *caption_of_field(const char *command, const char *name)
{
    return find(captions_of_fields, command, name);
}

const struct caption *caption_of_value(enum shown_as shown, const char *text)
{
    if (shown == SHOWN_AS_NAME)
        return find(captions_of_names, NULL, text);
    return shown == SHOWN_AS_CODE ? find(captions_of_codes, NULL, text) : NULL;
}

json_t *caption_message(const struct caption *caption, const char *name)
{
    return caption ? json_pack("{ss s[]}", "msgid", caption->words, "args")
                   : json_pack("{ss s[s]}", "msgid", "%s", "args", name);
}

json_t *captions_of_path(const char *command, const char *path)
{
    json_t *captions = json_array();
    for (const char *at = path; *at; at += *at == '.') {
        char name[sizeof((gh_error){0}).field];
        text_format(name, sizeof name, "%.*s", (int)strcspn(at, ".["), at);
        json_t *caption = caption_message(caption_of_field(command, name), name);
        if (json_array_append_new(captions, caption) != 0) {
            json_decref(captions);
            return NULL;
        }
        at += strcspn(at, ".");
    }
    return captions;
}
