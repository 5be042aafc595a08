/*
 * Reads the packets of a pcap or pcapng file. libpcap would refuse a pcapng file whose interfaces
 * differ in type, which is what Wireshark saves when several are ticked.
 */
#ifndef DECODE_CAPTURE_FILE_H
#define DECODE_CAPTURE_FILE_H

#include <stdio.h>

#include <gatehouse/error.h>

struct capture_stamp {
    uint64_t number;      /* From 1, as Wireshark counts. */
    int64_t microseconds; /* Since 1970; 0 if the file does not say. */
};

struct capture_packet {
    struct capture_stamp stamp;
    unsigned link_type;
    bool big_endian; /* Of the machine that captured it. */
    const uint8_t *bytes;
    size_t size;
    size_t missing; /* Bytes at its end that the capture left out. */
};

typedef gh_status capture_packet_taker(void *context, const struct capture_packet *packet,
                                       gh_error *err);

/* Passes each packet to the callback. On damage, stops with GH_PROTOCOL and says where it is. */
gh_status capture_file_read(FILE *file, capture_packet_taker *take, void *context, gh_error *err);

#endif
