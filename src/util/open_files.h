/* Adjusts the process's limit on open files. */
#ifndef UTIL_OPEN_FILES_H
#define UTIL_OPEN_FILES_H

/* Raises the soft limit on open files to the hard one: a thousand boards need more than is usual.
 */
void open_files_raise_limit(void);

#endif
