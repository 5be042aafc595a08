/* multipart/form-data, read in place. libmicrohttpd's reader needs a connection, and copies. */
#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"
#include "site/drivers/camera/wire/parts.h"

enum {
    LONGEST_HEAD = 1024
};

/* Copies the value of NAME=VALUE or NAME="VALUE" in a header. `name` ends with its equals sign. */
static bool copy_parameter(const char *header, const char *name, char *value, size_t size)
{
    for (const char *at = header; (at = strchr(at, ';'));) {
        at += 1 + strspn(at + 1, " \t");
        if (strncasecmp(at, name, strlen(name)) != 0)
            continue;
        at += strlen(name);
        bool quoted = *at == '"';
        size_t length = strcspn(at + quoted, quoted ? "\"" : "; \t\r\n");
        return length > 0 && text_format(value, size, "%.*s", (int)length, at + quoted);
    }
    return false;
}

/* Moves past the next `mark`, and gives what came before it. */
static bool take_until(struct camera_bytes *rest, const char *mark, struct camera_bytes *before)
{
    uint8_t *found = rest->size ? memmem(rest->bytes, rest->size, mark, strlen(mark)) : NULL;
    if (!found)
        return false;
    *before = (struct camera_bytes){rest->bytes, (size_t)(found - rest->bytes)};
    *rest = (struct camera_bytes){found + strlen(mark), rest->size - before->size - strlen(mark)};
    return true;
}

bool camera_multipart_begin(const struct camera_request *request, struct camera_multipart *parts)
{
    static const char multipart[] = "multipart/", lead[] = "\r\n--";
    const char *type = request->content_type;
    char boundary[sizeof parts->delimiter - sizeof lead];
    struct camera_bytes preamble;
    if (!type || strncasecmp(type, multipart, strlen(multipart)) != 0 ||
        !copy_parameter(type, "boundary=", boundary, sizeof boundary))
        return false;
    *parts = (struct camera_multipart){request->body};
    text_format(parts->delimiter, sizeof parts->delimiter, "%s%s", lead, boundary);
    /* The first delimiter needs no line before it. */
    parts->damaged = !take_until(&parts->rest, parts->delimiter + strlen("\r\n"), &preamble);
    return true;
}

bool camera_multipart_next(struct camera_multipart *parts, struct camera_part *part)
{
    struct camera_bytes *rest = &parts->rest, head;
    char headers[LONGEST_HEAD];
    /* Two dashes follow the last delimiter. A body that merely stops there has lost nothing. */
    if (parts->damaged || rest->size <= strlen("\r\n") || rest->bytes[0] == '-')
        return false;
    parts->damaged = !take_until(rest, "\r\n\r\n", &head) || head.size >= sizeof headers ||
                     !take_until(rest, parts->delimiter, &part->content);
    if (parts->damaged)
        return false;
    memcpy(headers, head.bytes, head.size);
    headers[head.size] = '\0';
    const char *disposition = strcasestr(headers, "Content-Disposition:");
    if (!disposition || !copy_parameter(disposition, "name=", part->name, sizeof part->name))
        part->name[0] = '\0';
    return true;
}
