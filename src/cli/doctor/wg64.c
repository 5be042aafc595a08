/* The harmless requests of a 64-byte door board. */
#include "cli/doctor/wg64.h"

#include <gatehouse/wg64.h>

#include "base/base.h"
#include "decode/wg64/wg64.h"

static void found(void *doctor, uint32_t serial, const gh_wg64_identity *identity,
                  const char *sender)
{
    (void)identity, (void)sender;
    doctor_add(doctor, (struct doctor_target){serial});
}

gh_status doctor_wg64_discover(struct doctor *doctor)
{
    if (gh_link_get_address(doctor->link)->kind == GH_LINK_SERIAL)
        return GH_OK;
    /* Over TCP, what was sent before could put a board out of step with its 64-byte frames. */
    gh_link_close(doctor->link);
    return doctor_ignore_silence(doctor,
                                 gh_wg64_discover(doctor->link, found, doctor, doctor->cli->err));
}

gh_status doctor_wg64_ask(struct doctor *doctor, const struct doctor_target *target)
{
    gh_wg64 *board;
    gh_wg64_identity identity;
    TRY(gh_wg64_new(doctor->link, target->address, &board, doctor->cli->err));
    gh_status status = gh_wg64_identify(board, &identity, doctor->cli->err);
    gh_wg64_free(board);
    return status;
}

static bool has(const gh_wg64 *board, gh_wg64_shortcut shortcut)
{
    return gh_wg64_proof_of(board, shortcut) == GH_WG64_PROVEN;
}

/* Replies to these would fill a transcript with cards and secrets, so they stay out of it. */
static gh_status try_shortcuts(struct doctor *doctor, gh_wg64 *board)
{
    uint8_t image[GH_WG64_PARAMETER_SPACE];
    gh_wg64_read_back read = {GH_WG64_BATCH};
    doctor->muted = true;
    gh_status status = gh_wg64_read_back_step(board, &read, doctor->cli->err);
    if (status == GH_OK)
        status = gh_wg64_read_parameters(board, image, doctor->cli->err);
    doctor->muted = false;
    return status == GH_UNSUPPORTED ? GH_OK : doctor_ignore_silence(doctor, status);
}

static gh_status examine(struct doctor *doctor, gh_wg64 *board, struct doctor_target *target)
{
    gh_error *err = doctor->cli->err;
    gh_wg64_identity identity;
    gh_wg64_listener listener;
    gh_wg64_status state;
    uint32_t cards;
    TRY(gh_wg64_identify(board, &identity, err));
    TRY(gh_wg64_get_status(board, &state, err));
    TRY(gh_wg64_count_cards(board, &cards, err));
    TRY(gh_wg64_get_listener(board, &listener, err));
    TRY(try_shortcuts(doctor, board));
    target->has_clock = true;
    target->clock = state.clock;
    target->has_faults = state.fault != 0;
    target->details = json_pack(
        "{ss si sI sI si ss so s{sb sb sb}}", "layout", "wg64", "doors",
        (int)gh_wg64_count_doors(target->address), "records", (json_int_t)state.event.index,
        "permissions", (json_int_t)cards, "faults", state.fault, "version",
        wg64_version_words(identity.version).text, "listener",
        listener.ip[0] ? json_sprintf("%s:%u", door_ip_words(listener.ip).text, listener.port)
                       : json_null(),
        "shortcuts", "sequence", has(board, GH_WG64_ECHO), "batches", has(board, GH_WG64_BATCHES),
        "parameters", has(board, GH_WG64_PARAMETERS));
    return target->details ? GH_OK : FAIL_MEMORY(err);
}

gh_status doctor_wg64_describe(struct doctor *doctor, struct doctor_target *target)
{
    gh_wg64 *board;
    TRY(gh_wg64_new(doctor->link, target->address, &board, doctor->cli->err));
    gh_status status = examine(doctor, board, target);
    gh_wg64_free(board);
    return status;
}

bool doctor_wg64_is_public(const uint8_t *bytes, size_t size)
{
    gh_wg64_message reply;
    return gh_wg64_decode(GH_DOOR_FROM_BOARD, bytes, size, &reply, NULL) == GH_OK &&
           (reply.function == GH_WG64_IDENTIFY || reply.function == GH_WG64_COUNT_CARDS ||
            reply.function == GH_WG64_GET_LISTENER);
}
