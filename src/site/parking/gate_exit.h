/* What the two halves of an exit's logic share. */
#ifndef SITE_PARKING_GATE_EXIT_H
#define SITE_PARKING_GATE_EXIT_H

#include "site/parking/bill.h"
#include "site/parking/customer.h"
#include "site/parking/gate.h"

/* The reason given for a waiting car whose stay is already over. */
#define WAITS_AS_LET_OUT "let_out"

/* gate_exit.c: what a stay pays, however it was found. */

gh_status gate_exit_let_out(const struct gate *gate, struct bill *bill,
                            const struct opening *opening);
gh_status gate_exit_hold(const struct gate *gate, const struct stay *stay, struct lane_words words,
                         const char *why, struct lane_verdict *verdict);
gh_status gate_exit_present(const struct gate *gate, struct bill *bill,
                            struct lane_verdict *verdict);
gh_status gate_exit_without_entry(const struct gate *gate, const struct customer *customer,
                                  bool out_elsewhere, struct lane_verdict *verdict);
gh_status gate_exit_serve(const struct gate *gate, const struct customer *customer,
                          struct bill *bill, struct lane_verdict *verdict);

/* gate_exit_plate.c: for an opening by hand, where the waiting car has no stay. */

gh_status gate_exit_find_late_entry(const struct gate *gate, int64_t *stay_id);
gh_status gate_exit_keep_plate(const struct gate *gate, struct stay *stay);
/* The car of `read` is still here, and `own` is its stay. So an exit with no entry that a stored
 * read booked for it never happened. */
gh_status gate_exit_cancel_stored_exit(const struct gate *gate, const struct read_row *read,
                                       const struct stay *own);

#endif
