#include "util/array.h"

#include <stdlib.h>
#include <string.h>

#include "base/base.h"

enum {
    FIRST_CAPACITY = 8
};

/* The pointer is copied with memcpy, because only the caller knows its type. */
bool array_reserve(void *items_pointer, size_t *capacity, size_t wanted, size_t item_size)
{
    if (wanted <= *capacity)
        return true;
    size_t grown = MAX(MAX(wanted, *capacity * 2), FIRST_CAPACITY);
    void *items;
    memcpy(&items, items_pointer, sizeof items);
    items = reallocarray(items, grown, item_size);
    if (!items)
        return false;
    memcpy(items_pointer, &items, sizeof items);
    *capacity = grown;
    return true;
}

void array_release(void *items_pointer)
{
    void *items;
    memcpy(&items, items_pointer, sizeof items);
    free(items);
    items = NULL;
    memcpy(items_pointer, &items, sizeof items);
}
