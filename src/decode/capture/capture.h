/* Finds the devices' frames in a pcap or pcapng file, among whatever else it holds. */
#ifndef DECODE_CAPTURE_CAPTURE_H
#define DECODE_CAPTURE_CAPTURE_H

#include <stdio.h>

#include "decode/transcript.h"

enum {
    CAPTURE_MAGIC_SIZE = 4
};

/* Whether a file that begins with these bytes is a capture rather than a log. */
bool capture_has_magic(const uint8_t magic[CAPTURE_MAGIC_SIZE]);

struct capture_options {
    unsigned port;     /* The device's: only this port is read, whatever it holds. 0 for any. */
    enum sender first; /* Who sent the first packet of each exchange, if the user says. */
};

/*
 * Explains the frames in the order of their packets. `pattern` is a fresh transcript: its family
 * and layout apply, and its functions are called. Each frame also has "packet", "time", "source"
 * and "destination". If the file is damaged or lacks bytes, it explains what there is and then
 * fails.
 */
gh_status capture_decode(FILE *file, const struct transcript *pattern,
                         struct capture_options options, gh_error *err);

#endif
