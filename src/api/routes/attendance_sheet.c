#include "api/routes/attendance_sheet.h"

#include "api/http/request.h"
#include "site/attendance/ops.h"

gh_status attendance_sheet_serve(struct request *request)
{
    struct op *op = &request->op;
    const char *named = op_text(op, "language");
    json_t *words = report_sheet_words();
    json_t *translated =
        language_translate(named ? language_preferred(named) : request_language(request), words);

    json_decref(words);
    if (json_object_set_new(op->in, "words", translated) != 0)
        return FAIL_MEMORY(op->err);

    /* A large site's sheet takes seconds, so it queues with the exports and not with the reads. */
    request_take_turn(&request->endpoint->transfers);
    gh_status status = op_run(op, &(struct op_plan){request->route->run, OP_READ});
    sem_post(&request->endpoint->transfers);
    return status;
}
