/* A program may read an export by position, so the columns that a release gave keep their places.
 */
#ifndef API_HTTP_RELEASED_COLUMNS_H
#define API_HTTP_RELEASED_COLUMNS_H

/* The keys that a route's export begins with, as a route lists its columns. Empty for most. */
const char *released_columns_of(const char *path);

#endif
