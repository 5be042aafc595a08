#include <gatehouse/error.h>

#include "base/base.h"
#include "base/text.h"

const char *gh_status_name(gh_status status)
{
    static const char *const names[] = {
        [GH_OK] = "ok",
        [GH_INVALID] = "invalid",
        [GH_NOT_FOUND] = "not_found",
        [GH_CONFLICT] = "conflict",
        [GH_LIMIT] = "limit",
        [GH_UNSUPPORTED] = "unsupported",
        [GH_REFUSED] = "refused",
        [GH_TIMEOUT] = "no_answer",
        [GH_UNSURE] = "unsure",
        [GH_PROTOCOL] = "protocol",
        [GH_LINK] = "link",
        [GH_BUSY] = "busy",
        [GH_DENIED] = "denied",
        [GH_STORAGE] = "storage",
        [GH_NO_MEMORY] = "no_memory",
        [GH_SYSTEM] = "system",
    };
    return (size_t)status < COUNT_OF(names) ? names[status] : "unknown";
}

/* A message quotes users' text, which must not break its line or drive a terminal. */
static void make_printable(char *text)
{
    text_mend(text);
    text_make_safe(text);
}

void gh_error_set(gh_error *err, gh_status status, const char *field, const char *format, ...)
{
    if (!err)
        return;
    /* Built aside, so that the arguments may point into *err. */
    gh_error fresh = {.status = status};
    text_copy(fresh.field, sizeof fresh.field, field ? field : "");
    va_list args;
    va_start(args, format);
    text_vformat(fresh.message, sizeof fresh.message, format, args);
    va_end(args);
    make_printable(fresh.message);
    make_printable(fresh.field);
    *err = fresh;
}

void gh_error_prefix(gh_error *err, const char *format, ...)
{
    if (!err)
        return;
    char context[sizeof err->message / 2];
    va_list args;
    va_start(args, format);
    text_vformat(context, sizeof context, format, args);
    va_end(args);
    gh_error_set(err, err->status, err->field, "%s: %s", context, err->message);
}
