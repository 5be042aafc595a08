#include <jansson.h>

#include "fuzz.h"
#include "site/drivers/camera/wire/wire.h"

static bool lies_within(struct camera_bytes part, struct camera_bytes whole)
{
    return part.size == 0 ||
           (part.bytes >= whole.bytes && part.bytes + part.size <= whole.bytes + whole.size);
}

/* A reply is JSON or nothing, and changes with `open` only for a push that may open. */
static void check_replies(const struct camera_model *model, const struct camera_push *push)
{
    char closed[CAMERA_REPLY_SIZE], opened[CAMERA_REPLY_SIZE];
    model->reply(push, false, closed);
    model->reply(push, true, opened);
    REQUIRE(!strstr(closed, "\"ok\"") && !strstr(closed, "gpio_data"));
    REQUIRE(camera_push_may_open(push) || text_equal(closed, opened));
    json_t *reply = json_loads(opened, 0, NULL);
    REQUIRE(reply || !*opened);
    json_decref(reply);
}

void fuzz_camera(const char *name, const uint8_t *bytes, size_t size)
{
    const struct camera_model *model = camera_model_named(name);
    const uint8_t *line_end = size ? memchr(bytes, '\n', size) : NULL;
    if (!line_end)
        return;
    char *type = strndup((const char *)bytes, (size_t)(line_end - bytes));
    struct camera_bytes body = {.size = size - (size_t)(line_end + 1 - bytes)};
    body.bytes = malloc(MAX(body.size, 1));
    REQUIRE(type && body.bytes);
    memcpy(body.bytes, line_end + 1, body.size);

    struct camera_push push;
    gh_error err = {0};
    if (fuzz_ok(model->parse(&(struct camera_request){type, body, fuzz_zone()}, &push, &err),
                &err)) {
        REQUIRE(fuzz_is_utf8(push.read.plate) && fuzz_is_utf8(push.read.key));
        REQUIRE(lies_within(push.read.scene, body) && lies_within(push.read.close_up, body));
        REQUIRE(push.read.confidence <= 100 && push.read.time >= 0);
        check_replies(model, &push);
    }
    free(body.bytes);
    free(type);
}
