#include <stdio.h>

#include <gatehouse/api.h>

int main(void)
{
    return printf("gatehouse %s\n", gh_version()) < 0;
}
