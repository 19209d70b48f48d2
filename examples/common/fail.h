/* How the example programs give up: a message, and a failing exit status. */
#ifndef EXAMPLES_FAIL_H
#define EXAMPLES_FAIL_H

#include <llhc.h>
#include <stdio.h>
#include <stdlib.h>

static inline _Noreturn void fail(const char *what, const char *subject, const char *reason) {
    fprintf(stderr, "cannot %s %s: %s\n", what, subject, reason);
    exit(EXIT_FAILURE);
}

/* A NULL handle is a status like any other, so this also catches a _new function that found no memory. */
static inline void must(llhc_status status) {
    if (status != LLHC_OK) fail("use", "llhc", llhc_status_message(status));
}

#endif
