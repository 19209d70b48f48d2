/* The tests of encoding and decoding. */
#ifndef CODER_H
#define CODER_H

#define CODER_TESTS(X)

#endif
