/*
 * Time profiles. A card or a link that names a missing one opens its door at all hours, so nothing
 * is written that names a profile until the board itself has shown that profile.
 */
#include <string.h>

#include "base/base.h"
#include "client/wg64/exchange.h"
#include "link/clock.h"

enum {
    /*
     * A profile that has been seen is trusted during a run of writes, but not after a pause in
     * which somebody could have reset the board.
     */
    LONGEST_PAUSE_MS = 250,
};

gh_status gh_wg64_get_profile(gh_wg64 *board, unsigned number, gh_wg64_profile *profile,
                              gh_error *err)
{
    gh_wg64_message reply;
    TRY(gh_wg64_call(board, WG64_REQUEST(GH_WG64_GET_PROFILE, .profile = {wg64_byte(number)}),
                     &reply, err));
    *profile = reply.profile.number != 0 ? reply.profile : (gh_wg64_profile){0};
    return GH_OK;
}

/* Reads the chain that starts at `first`, marking each profile, until it meets a marked one. */
static gh_status follow_chain(gh_wg64 *board, unsigned first, bool marks[GH_WG64_LAST_PROFILE + 1],
                              gh_error *err)
{
    gh_wg64_profile profile;
    for (unsigned number = first; number >= GH_DOOR_FIRST_PROFILE; number = profile.next) {
        profile = (gh_wg64_profile){0};
        if (number <= GH_WG64_LAST_PROFILE && marks[number])
            break;
        if (number <= GH_WG64_LAST_PROFILE)
            TRY(gh_wg64_get_profile(board, number, &profile, err));
        if (profile.number == 0)
            return FAIL_FIELD(err, GH_CONFLICT, "profile",
                              "board %u has no profile %u, and would take that for all hours: "
                              "write the profile first",
                              (unsigned)board->serial, number);
        marks[number] = true;
    }
    return GH_OK;
}

gh_status wg64_require_profiles(gh_wg64 *board, const gh_wg64_card *card, gh_error *err)
{
    if (link_now_ms() > board->profiles_seen_until_ms)
        memset(board->profile_seen, 0, sizeof board->profile_seen);
    gh_status status = GH_OK;
    for (size_t door = 0; status == GH_OK && door < GH_DOOR_DOORS; door++)
        status = follow_chain(board, card->profiles[door], board->profile_seen, err);
    board->profiles_seen_until_ms = status == GH_OK ? link_now_ms() + LONGEST_PAUSE_MS : 0;
    return status;
}

static gh_status check_link(gh_wg64 *board, const gh_wg64_profile *profile, gh_error *err)
{
    bool linked[GH_WG64_LAST_PROFILE + 1] = {0};
    if (profile->next != profile->number)
        TRY(follow_chain(board, profile->next, linked, err));
    if (profile->next == profile->number || linked[profile->number])
        return FAIL_FIELD(err, GH_CONFLICT, "next",
                          "profile %u leads back to profile %u: links must not make a circle",
                          profile->next, profile->number);
    return GH_OK;
}

gh_status wg64_write_safely(gh_wg64 *board, const gh_wg64_message *request, gh_error *err)
{
    for (unsigned tries = 0; tries <= gh_link_retries(board->link); tries++) {
        TRY(request->function == GH_WG64_PUT_CARD
                ? wg64_require_profiles(board, &request->card, err)
                : check_link(board, &request->profile, err));
        gh_status status = wg64_command(board, request, err);
        if (status != GH_UNSURE)
            return status;
    }
    return FAIL(err, GH_TIMEOUT, "board %u gave no answer to the command '%s'",
                (unsigned)board->serial, gh_wg64_function_name(request->function));
}

gh_status gh_wg64_set_profile(gh_wg64 *board, const gh_wg64_profile *profile, gh_error *err)
{
    gh_wg64_message request = {GH_WG64_SET_PROFILE, board->serial, .profile = *profile};
    uint8_t frame[GH_WG64_FRAME_SIZE];
    TRY(gh_wg64_encode(GH_DOOR_FROM_HOST, &request, frame, err));
    return wg64_write_safely(board, &request, err);
}

gh_status gh_wg64_clear_profiles(gh_wg64 *board, gh_error *err)
{
    for (gh_wg64_read_back read = {0}; !read.done;) {
        TRY(gh_wg64_read_back_step(board, &read, err));
        for (size_t i = 0; i < read.count; i++)
            for (size_t door = 0; door < GH_DOOR_DOORS; door++)
                if (read.cards[i].profiles[door] >= GH_DOOR_FIRST_PROFILE)
                    return FAIL(err, GH_CONFLICT,
                                "card %u uses profile %u, and without it would open at "
                                "all hours: change or delete such cards first",
                                read.cards[i].number, read.cards[i].profiles[door]);
    }
    return wg64_command(board, WG64_REQUEST(GH_WG64_CLEAR_PROFILES), err);
}
