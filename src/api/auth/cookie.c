#include "api/auth/cookie.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/hash.h"
#include "base/text.h"
#include "store/settings.h"

/* The name comes from the database's random name and from the folder, so that a copy of a site
 * gets a different cookie from the original. */
gh_status cookie_name_for(struct site *site, char name[COOKIE_NAME_SIZE], gh_error *err)
{
    struct db *db;
    json_t *identity = NULL;
    char folder[PATH_MAX], both[PATH_MAX + 64];
    TRY(store_read(site_store(site), &db, err));
    gh_status status = store_finish(db, store_setting_get(db, "identity", &identity));
    text_format(both, sizeof both, "%s %s",
                json_is_string(identity) ? json_string_value(identity) : "",
                realpath(site_folder(site), folder) ? folder : site_folder(site));
    json_decref(identity);
    text_format(name, COOKIE_NAME_SIZE, SESSION_COOKIE "_%016" PRIx64,
                fingerprint((const uint8_t *)both, strlen(both)));
    return status;
}

const char *cookie_secret(const struct request *request)
{
    const char *own = MHD_lookup_connection_value(request->connection, MHD_COOKIE_KIND,
                                                  request->endpoint->cookie_name);
    return own ? own
               : MHD_lookup_connection_value(request->connection, MHD_COOKIE_KIND, SESSION_COOKIE);
}

void cookie_set(struct request *request, const char *secret, int64_t seconds)
{
    /* The cookie outlasts its session, so that the server can still say why the session ended. */
    int64_t age = *secret ? seconds + SESSION_END_KEPT_SECONDS : 0;
    const struct endpoint *endpoint = request->endpoint;
    const char *const names[] = {SESSION_COOKIE, endpoint->cookie_name};
    const char *path = *endpoint->proxy->base_path ? endpoint->proxy->base_path : "/";
    bool secure = endpoint->config->tls_key ||
                  text_equal(request_header(request, "X-Forwarded-Proto"), "https");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char cookie[PROXY_PATH_SIZE + 200];
        text_format(cookie, sizeof cookie,
                    "%s=%s; Path=%s; Max-Age=%" PRId64 "; HttpOnly; SameSite=Strict%s", names[i],
                    secret, path, age, secure ? "; Secure" : "");
        request_add_header(request, MHD_HTTP_HEADER_SET_COOKIE, cookie);
    }
}
