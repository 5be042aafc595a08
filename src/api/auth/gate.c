#include "api/auth/gate.h"

#include "base/base.h"

gh_status gate_admit(struct request *request)
{
    if (request->entrance->local) {
        request->actor = (struct actor){0, "local", ROLE_ADMIN};
        return GH_OK;
    }
    request->http_status = MHD_HTTP_UNAUTHORIZED;
    return FAIL(&request->err, GH_DENIED, "log in first");
}
