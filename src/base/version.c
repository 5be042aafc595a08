/* Reports the library's version. */
#include <gatehouse/api.h>

const char *gh_version(void)
{
    return GATEHOUSE_VERSION;
}
