/* Every call of the coder, for the tests that watch the heap and the stack. */
#ifndef CODER_CALLS_H
#define CODER_CALLS_H

#include <llhc.h>

/* Takes every route, in both widths, on each engine. It allocates nothing itself. `coder` is for 65536 symbols. */
void make_coder_calls(llhc_coder *coder);

#endif
