/* Notes the boards whose swipes a roll-call may be missing. */
#ifndef SITE_ROLL_CALL_BOARDS_H
#define SITE_ROLL_CALL_BOARDS_H

#include "site/op.h"

/* Stores, with a new roll-call, each door board whose swipes since that time it may lack. */
gh_status roll_call_note_boards(struct op *op, int64_t id, int64_t since);

#endif
