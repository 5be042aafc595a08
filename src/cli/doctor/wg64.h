/* The doctor's part for 64-byte boards. To its user they are of the door family. */
#ifndef CLI_DOCTOR_WG64_H
#define CLI_DOCTOR_WG64_H

#include "cli/doctor/doctor.h"

/* These are as struct family describes them. */
gh_status doctor_wg64_discover(struct doctor *doctor);
gh_status doctor_wg64_ask(struct doctor *doctor, const struct doctor_target *target);
gh_status doctor_wg64_describe(struct doctor *doctor, struct doctor_target *target);
/* Whether it is such a board's reply, and of a kind that never holds a card's number. */
bool doctor_wg64_is_public(const uint8_t *bytes, size_t size);

#endif
