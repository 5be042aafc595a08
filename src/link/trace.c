/* Showing frames, without their secrets. */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "link/internal.h"

/* How long a secret's echo or a late copy may still arrive after the secret was sent. */
enum {
    SECRET_LINGERS_MS = 30000
};

static const char *const prefixes[] = {
    [GH_TRACE_SENT] = ">",        [GH_TRACE_RECEIVED] = "<",        [GH_TRACE_ECHO] = "# echo",
    [GH_TRACE_STALE] = "# stale", [GH_TRACE_CORRUPT] = "# corrupt", [GH_TRACE_NOISE] = "# noise",
};

void gh_link_set_tracer(gh_link *link, gh_tracer *tracer, void *context)
{
    link->tracer = tracer;
    link->tracer_context = context;
}

void link_keep_secret(gh_link *link)
{
    link->secret_until_ms = link_now_ms() + SECRET_LINGERS_MS;
}

/* This function is not inlined, so that only a frame with a secret needs its large stack. */
__attribute__((noinline)) static void trace_hidden(gh_link *link, gh_trace trace)
{
    uint8_t shown[sizeof link->input];

    trace.bytes = memcpy(shown, trace.bytes, trace.size);
    memset(shown + trace.hidden.at, 0, trace.hidden.size);
    link->tracer(link->tracer_context, &trace);
}

void link_trace(gh_link *link, gh_trace_kind kind, const uint8_t *bytes, size_t size,
                gh_span secret)
{
    bool stray = kind == GH_TRACE_STALE || kind == GH_TRACE_CORRUPT || kind == GH_TRACE_NOISE;

    if (!link->tracer)
        return;
    if (stray && link_now_ms() < link->secret_until_ms)
        secret = (gh_span){0, size};
    secret.at = MIN(secret.at, size);
    secret.size = MIN(secret.size, size - secret.at);
    gh_trace trace = {kind, bytes, size, secret};
    if (secret.size > 0)
        trace_hidden(link, trace);
    else
        link->tracer(link->tracer_context, &trace);
}

const char *gh_trace_format(const gh_trace *trace, char *text, size_t size)
{
    text_copy(text, size, prefixes[trace->kind]);
    for (size_t i = 0, at = strlen(text); i < trace->size; i++, at += strlen(text + at)) {
        if (i >= trace->hidden.at && i - trace->hidden.at < trace->hidden.size)
            text_copy(text + at, size - at, " XX");
        else
            text_format(text + at, size - at, " %02X", trace->bytes[i]);
    }
    return text;
}
