/* The handle, and the exchanges that every call is made of. */
#ifndef CLIENT_WG64_EXCHANGE_H
#define CLIENT_WG64_EXCHANGE_H

#include <gatehouse/wg64.h>

struct gh_wg64 {
    gh_link *link;
    uint32_t serial, sequence;
    gh_wg64_proof proofs[GH_WG64_KEEP_ALIVE + 1];
    bool keeps_port; /* The caller can tell a late reply from the right one by itself. */

    /* The profiles that were just seen on the board, each with all that it links to. */
    bool profile_seen[GH_WG64_LAST_PROFILE + 1];
    int64_t profiles_seen_until_ms;
};

#define WG64_REQUEST(...) (&(const gh_wg64_message){__VA_ARGS__})

/* exchange.c */

/* Sends a request whose reply says only whether it was done. */
gh_status wg64_command(gh_wg64 *board, const gh_wg64_message *request, gh_error *err);
gh_status wg64_refused(const gh_wg64 *board, unsigned function, gh_error *err);
/*
 * Sends up to a batch of requests with the same function. Returns GH_UNSUPPORTED if only the first
 * is answered.
 */
gh_status wg64_call_batch(gh_wg64 *board, const gh_wg64_message *requests, size_t count,
                          gh_wg64_message *replies, gh_error *err);
/* Sends a request over the board's link, renewing the link's port or connection when needed. */
gh_status wg64_exchange(gh_wg64 *board, gh_request *request, gh_frame *reply, gh_error *err);
/* Works like wg64_exchange, with a shorter wait, for a request that the board may not support. */
gh_status wg64_try_exchange(gh_wg64 *board, gh_request *request, gh_frame *reply, gh_error *err);
uint32_t wg64_next_sequence(gh_wg64 *board);
uint8_t wg64_byte(unsigned value); /* A value that does not fit becomes one that is refused. */

/* batches.c: reads *count slots or events from `first` on, or else just one, and says how many. */
gh_status wg64_read_run(gh_wg64 *board, gh_wg64_function function, uint32_t first, size_t *count,
                        gh_wg64_message replies[GH_WG64_BATCH], gh_error *err);

/* profiles.c: GH_CONFLICT unless the board has every profile that the card leads to. */
gh_status wg64_require_profiles(gh_wg64 *board, const gh_wg64_card *card, gh_error *err);
/* Writes a card or a profile, and before each try looks for the profiles that it leads to. */
gh_status wg64_write_safely(gh_wg64 *board, const gh_wg64_message *request, gh_error *err);

#endif
