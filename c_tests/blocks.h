/* The tests of estimates and of where blocks end. */
#ifndef BLOCKS_H
#define BLOCKS_H

#define BLOCK_TESTS(X)

#endif
