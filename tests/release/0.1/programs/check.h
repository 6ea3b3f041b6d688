#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>

#define CHECK(condition)                                                    \
    if (!(condition)) {                                                     \
        fprintf(stderr, "%s:%d: not %s\n", __FILE__, __LINE__, #condition); \
        exit(3);                                                            \
    }

#endif
