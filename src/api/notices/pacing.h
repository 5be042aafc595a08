/* Decides when a channel may send its next message. */
#ifndef API_NOTICES_PACING_H
#define API_NOTICES_PACING_H

#include "store/notices/queue.h"

/* The times are by the steady clock, and 0 means never. */
struct pacing {
    int64_t waiting_since_ms; /* When the first of the waiting alarms was seen. */
    int64_t sent_ms;          /* When the last message went. */
};

int64_t pacing_due_ms(const struct pacing *pacing, const struct notice_groups *waiting,
                      int64_t pause_seconds);

#endif
