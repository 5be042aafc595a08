/* Growable arrays of any type. A zeroed one is empty. */
#ifndef UTIL_ARRAY_H
#define UTIL_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

/* `struct card_list { ARRAY_OF(struct card); };` */
#define ARRAY_OF(type)                                                                             \
    type *items; /* NOLINT(bugprone-macro-parentheses): a type */                                  \
    size_t count, capacity

/* These return false when out of memory, and leave the array unchanged. */
#define ARRAY_RESERVE(array, extra)                                                                \
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items may well be pointers */               \
    array_reserve(&(array)->items, &(array)->capacity, (array)->count + (extra),                   \
                  sizeof(__typeof__(*(array)->items)))
#define ARRAY_PUSH(array, ...)                                                                     \
    (ARRAY_RESERVE(array, 1) && ((array)->items[(array)->count++] = (__VA_ARGS__), true))

#define ARRAY_FREE(array)                                                                          \
    (array_release(&(array)->items), (void)((array)->count = (array)->capacity = 0))

bool array_reserve(void *items_pointer, size_t *capacity, size_t wanted, size_t item_size);
void array_release(void *items_pointer);

#endif
