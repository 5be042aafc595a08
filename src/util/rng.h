/* Repeatable pseudo-random numbers for simulators and tests. Never for secrets. */
#ifndef UTIL_RNG_H
#define UTIL_RNG_H

#include <stdbool.h>
#include <stdint.h>

/* Any state is a good seed: `struct rng rng = {42};` */
struct rng {
    uint64_t state;
};

uint64_t rng_next(struct rng *rng);
uint32_t rng_below(struct rng *rng, uint32_t bound);             /* 0 to bound - 1. */
int64_t rng_between(struct rng *rng, int64_t low, int64_t high); /* Both included. */
bool rng_percent(struct rng *rng, unsigned percent);

#endif
