#ifndef UTIL_OPEN_FILES_H
#define UTIL_OPEN_FILES_H

/* Raises the soft limit on open files to the hard one: a thousand boards need more than is usual.
 */
void allow_many_files(void);

#endif
