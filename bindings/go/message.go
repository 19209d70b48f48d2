package llhc

/*
#cgo noescape llhc_compress
#cgo nocallback llhc_compress
#cgo noescape llhc_compressed_info
#cgo nocallback llhc_compressed_info
#cgo noescape llhc_decompress
#cgo nocallback llhc_decompress
#cgo nocallback llhc_compress_bound
#include <llhc.h>
*/
import "C"

import "math"

// CompressBound returns a size that is enough for any message of count symbols, or 0 if no int can hold that.
func CompressBound[S Symbol](count int) int {
	bound := C.llhc_compress_bound(C.size_t(count), width[S]())
	if count < 0 || bound > math.MaxInt {
		return 0
	}
	return int(bound)
}

// Compress writes one message in llhc's own format, which has no checksum, and returns its size. It discards the
// coder's code.
func Compress[S Symbol](c *Coder, symbols []S, bytes []byte) (int, error) {
	var size C.size_t
	err := c.call(overlap(symbols, bytes), func(coder *C.llhc_coder) C.llhc_status {
		return C.llhc_compress(coder, start(symbols), C.size_t(len(symbols)), width[S](), array[C.uint8_t](bytes),
			C.size_t(len(bytes)), &size)
	})
	return int(size), err
}

// CompressedInfo returns how many symbols a message claims to hold, and their width in bytes. A short message can claim
// a huge count: check it against your own limit before you allocate.
func CompressedInfo(message []byte) (count, width int, err error) {
	var symbols, bytes C.size_t
	err = toError(C.llhc_compressed_info(array[C.uint8_t](message), C.size_t(len(message)), &symbols, &bytes))
	if symbols > math.MaxInt {
		return 0, 0, ErrCapacity
	}
	return int(symbols), int(bytes), err
}

// Decompress reads exactly one message into symbols, which have the count and width that [CompressedInfo] gives. It
// discards the coder's code.
func Decompress[S Symbol](c *Coder, message []byte, symbols []S) error {
	return c.call(overlap(symbols, message), func(coder *C.llhc_coder) C.llhc_status {
		return C.llhc_decompress(coder, array[C.uint8_t](message), C.size_t(len(message)), start(symbols),
			C.size_t(len(symbols)), width[S]())
	})
}
