/* What the files of the link layer share. */
#ifndef LINK_INTERNAL_H
#define LINK_INTERNAL_H

#include <sys/socket.h>
#include <sys/types.h>
#include <termios.h>

#include <gatehouse/link.h>

#include "link/clock.h"

/* A transport. Descriptors never block; `read` and `write` answer as the system calls do. */
struct link_backend {
    gh_status (*open)(gh_link *link, gh_error *err); /* Sets link->fd. */
    ssize_t (*read)(gh_link *link, uint8_t *bytes, size_t size);
    ssize_t (*write)(gh_link *link, const uint8_t *bytes, size_t size);
    bool datagrams;
};

extern const struct link_backend link_serial_backend, link_udp_backend, link_tcp_backend;

struct link_peer {
    struct sockaddr_storage address;
    socklen_t size; /* 0 while unknown. */
};

/* A reply that has not come, but still may. */
struct link_late_reply {
    uint32_t tag;
    uint64_t request; /* The request's fingerprint. */
    int64_t until_ms;
};

enum {
    LINK_LATE_REPLIES = 8
};

/* What earlier exchanges mean for the next one. */
struct link_history {
    uint64_t request, reply; /* Fingerprints of the last request and the last reply. */
    bool unanswered;         /* The last request that was sent got no reply. */
    unsigned quiet_waits;    /* How many more requests must wait for a quiet line. */
    struct link_late_reply late_replies[LINK_LATE_REPLIES];
};

struct gh_link {
    gh_link_address address;
    gh_rs485 rs485;
    char name[GH_LINK_TEXT_SIZE];
    const struct link_backend *backend;
    int fd;
    int spare_fd;        /* UDP: the previous request's socket, kept for reuse; or -1. */
    bool spare_is_ready; /* The spare socket has given up its old port. */
    bool opened_before, broadcast, echo_fixed;
    unsigned timeout_ms, retries;
    int64_t deadline_ms;  /* 0 for none. */
    bool resends_briefly; /* TCP's own resending has been cut short for a deadline. */
    gh_echo echo;
    struct link_peer peer, sender;
    struct link_history history;

    gh_link_counters counters;
    gh_tracer *tracer;
    void *tracer_context;
    int64_t secret_until_ms; /* Until this time, stray bytes may be part of a PIN or a key. */

    int64_t last_input_ms;
    size_t start, end; /* The part of `input` that has not been looked at. */
    uint8_t input[2 * GH_LINK_FRAME_MAX];
};

/* address.c */
const char *link_address_format(const gh_link_address *address, char text[GH_LINK_TEXT_SIZE]);

/* link.c */
bool link_wait(int fd, short events, int64_t deadline_ms); /* False once the deadline passes. */
gh_status link_broke(gh_link *link, int cause, gh_error *err);
gh_status link_write(gh_link *link, const uint8_t *bytes, size_t size, gh_span secret,
                     gh_error *err);

/* serial.c */
gh_status link_serial_speed(unsigned baud, speed_t *speed, gh_error *err);
gh_status link_serial_configure(gh_link *link, int fd, unsigned baud, gh_error *err);

/* network.c: moves to a port that no earlier reply is addressed to. */
gh_status link_udp_renew(gh_link *link, gh_error *err);
/* Readies the port for the next request, while the device is still working on this one. */
void link_udp_ready_spare(gh_link *link);
void link_udp_drop_spare(gh_link *link);
/* Before a write: keeps the kernel from delivering it after the link's deadline. */
gh_status link_tcp_limit_resending(gh_link *link, gh_error *err);

/* trace.c */
void link_keep_secret(gh_link *link);
void link_trace(gh_link *link, gh_trace_kind kind, const uint8_t *bytes, size_t size,
                gh_span secret);

/* input.c: one wait for one frame. */
struct link_watch {
    const gh_request *request;
    size_t stale;     /* This many bytes at the front arrived before the request was sent. */
    bool expect_echo; /* The request's echo may still arrive. */
    bool echo_comes_first;
    bool stop_on_damage;
    bool saw_echo, saw_stale;
    size_t noise;
    unsigned damaged;
};

/* GH_TIMEOUT, with *err untouched, if no frame has come by the deadline. */
gh_status link_await(gh_link *link, struct link_watch *watch, int64_t deadline_ms, gh_frame *frame,
                     gh_error *err);
void link_discard(gh_link *link, gh_trace_kind kind);
int64_t link_quiet_at(const gh_link *link); /* When the line will have been silent long enough. */

#endif
