/* Serves the console's files, which are embedded in the program. */
#include <sodium.h>
#include <string.h>

#include "api/http/request.h"
#include "base/base.h"
#include "base/text.h"
#include "util/embedded.h"

/* NAME.gz serves NAME, and index.html serves every page. Empty in a build without Node. */
extern const struct embedded_file console_files[];

#define CONTENT_POLICY                                                                             \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "              \
    "font-src 'self'; connect-src 'self'; manifest-src 'self'; base-uri 'none'; "                  \
    "form-action 'self'; frame-ancestors 'none'"

static const struct {
    const char *extension, *type;
} media_types[] = {
    {".html", "text/html; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".css", "text/css; charset=utf-8"},
    {".json", "application/json"},
    {".svg", "image/svg+xml"},
    {".png", "image/png"},
};

static const char *media_type(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(media_types); i++)
        if (text_equal(strrchr(name, '.'), media_types[i].extension))
            return media_types[i].type;
    return "application/octet-stream";
}

static const struct embedded_file *find(const char *name, const char *suffix)
{
    for (const struct embedded_file *file = console_files; file->name; file++)
        if (text_starts_with(file->name, name) && text_equal(file->name + strlen(name), suffix))
            return file;
    return NULL;
}

/* Browsers ask each time, so an upgrade shows at once; and get the file only if it has changed. */
static bool client_has(struct request *request, const struct embedded_file *file)
{
    uint8_t digest[crypto_generichash_BYTES_MIN];
    char hex[2 * sizeof digest + 1], tag[sizeof hex + 2];
    crypto_generichash(digest, sizeof digest, file->bytes, file->size, NULL, 0);
    text_format(tag, sizeof tag, "\"%s\"", hex_format(digest, sizeof digest, hex, sizeof hex));
    request_set_header(request, MHD_HTTP_HEADER_ETAG, tag);
    request_set_header(request, MHD_HTTP_HEADER_CACHE_CONTROL, "no-cache");
    return text_equal(request_header(request, MHD_HTTP_HEADER_IF_NONE_MATCH), tag);
}

static gh_status answer_with(struct request *request, const struct embedded_file *file,
                             enum MHD_ResponseMemoryMode memory)
{
    if (client_has(request, file))
        request->http_status = MHD_HTTP_NOT_MODIFIED;
    request->response = MHD_create_response_from_buffer(file->size, (void *)file->bytes, memory);
    return request->response ? GH_OK : FAIL_MEMORY(&request->err);
}

/* The page names its script and style from the root, and the script finds the rest from there. */
static gh_status answer_with_page(struct request *request, const struct embedded_file *file)
{
    static const char link[] = "=\"/";
    struct buffer page = {0};
    const uint8_t *rest = file->bytes, *end = rest + file->size, *found;
    while ((found = memmem(rest, (size_t)(end - rest), link, strlen(link)))) {
        const uint8_t *slash = found + strlen(link) - 1;
        buffer_append(&page, rest, (size_t)(slash - rest));
        buffer_append_text(&page, request->endpoint->proxy->base_path);
        rest = slash;
    }
    buffer_append(&page, rest, (size_t)(end - rest));
    const struct embedded_file located = {file->name, page.size, (const uint8_t *)page.bytes};
    gh_status status = page.failed ? FAIL_MEMORY(&request->err)
                                   : answer_with(request, &located, MHD_RESPMEM_MUST_COPY);
    buffer_free(&page);
    return status;
}

gh_status request_serve_asset(struct request *request)
{
    const char *name = request->path + (request->path[0] == '/');
    /* All files are at the top level. Any other path is one of the console's pages. */
    if (!find(name, "") && !find(name, ".gz") && (strchr(name, '/') || !strchr(name, '.')))
        name = "index.html";
    const char *accepted = request_header(request, MHD_HTTP_HEADER_ACCEPT_ENCODING);
    const struct embedded_file *plain = find(name, ""), *file = find(name, ".gz");
    if (!file || (plain && !(accepted && strstr(accepted, "gzip"))))
        file = plain;
    if (!console_files[0].name)
        return FAIL(&request->err, GH_NOT_FOUND,
                    "this program was built without the console: the API is under /api/v1");
    if (!file || !text_equal(request->method, "GET"))
        return FAIL(&request->err, GH_NOT_FOUND, "there is no such page: the API is under /api/v1");

    if (file != plain)
        request_set_header(request, MHD_HTTP_HEADER_CONTENT_ENCODING, "gzip");
    request_set_header(request, MHD_HTTP_HEADER_VARY, MHD_HTTP_HEADER_ACCEPT_ENCODING);
    request_set_header(request, MHD_HTTP_HEADER_CONTENT_TYPE, media_type(name));
    request_set_header(request, "Content-Security-Policy", CONTENT_POLICY);
    return text_equal(file->name, "index.html")
               ? answer_with_page(request, file)
               : answer_with(request, file, MHD_RESPMEM_PERSISTENT);
}
