/* When a channel may next speak. */
#ifndef API_NOTICES_PACING_H
#define API_NOTICES_PACING_H

#include "store/notices/queue.h"

/* By the steady clock. Each is 0 for never. */
struct pacing {
    int64_t waiting_since_ms; /* When the first of the waiting alarms was seen. */
    int64_t sent_ms;          /* When the last message went. */
};

int64_t pacing_due_ms(const struct pacing *pacing, const struct notice_groups *waiting,
                      int64_t pause_seconds);

#endif
