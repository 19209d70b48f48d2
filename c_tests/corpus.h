/* One fixed series of calls to every entry point, whose outputs must be the same on every CPU and in every release. */
#ifndef CORPUS_H
#define CORPUS_H

#include <llhc.h>

typedef struct Corpus Corpus;

/* Makes the handles and all the memory that a run needs. */
Corpus *corpus_new(void);
void corpus_free(Corpus *corpus);

/* Fails unless the outputs have the frozen digests. Does nothing if the CPU lacks `engine`. Never allocates. */
void corpus_verify(Corpus *corpus, uint32_t engine);

#endif
