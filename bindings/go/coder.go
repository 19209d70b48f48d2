package llhc

/*
#cgo noescape llhc_count
#cgo nocallback llhc_count
#cgo noescape llhc_coder_set_code
#cgo nocallback llhc_coder_set_code
#cgo noescape llhc_encode
#cgo nocallback llhc_encode
#cgo noescape llhc_decode
#cgo nocallback llhc_decode
#include <llhc.h>
*/
import "C"

import "unsafe"

// Symbol is a type whose values can be encoded.
type Symbol interface {
	~uint8 | ~uint16
}

// Coder holds a code and the tables for it. The calls that use one are generic over [Symbol], and so are functions:
// [Encode], [Decode], [DecodeSome], [Compress] and [Decompress]. They allocate nothing. They work as they go, so a
// failure may leave anything in the output slice.
type Coder struct {
	handle *handle
}

// NewCoder makes a coder for the symbols below maxSymbols, which is at most 65536, in memory from malloc.
func NewCoder(maxSymbols int) (*Coder, error) {
	if _, err := CoderSize(maxSymbols); err != nil {
		return nil, err
	}
	object := unsafe.Pointer(C.llhc_coder_new(C.size_t(maxSymbols)))
	if object == nil {
		return nil, ErrOutOfMemory
	}
	free := func(object unsafe.Pointer) { C.llhc_coder_free((*C.llhc_coder)(object)) }
	return &Coder{newHandle(object, free)}, nil
}

// CoderSize returns the bytes that a coder takes.
func CoderSize(maxSymbols int) (int, error) {
	if maxSymbols < 0 {
		return 0, ErrOutOfRange
	}
	size := int(C.llhc_coder_size(C.size_t(maxSymbols)))
	if size == 0 {
		return 0, ErrCapacity
	}
	return size, nil
}

// NewCoderIn is like [NewCoder], in at least [CoderSize] bytes of the caller's memory. The rules for that memory are
// those of [NewBuilderIn].
func NewCoderIn(memory []byte, maxSymbols int) (*Coder, error) {
	switch size, err := CoderSize(maxSymbols); {
	case err != nil:
		return nil, err
	case len(memory) < size:
		return nil, ErrOutOfMemory
	}
	return &Coder{newHandleIn(memory, func() unsafe.Pointer {
		return unsafe.Pointer(C.llhc_coder_init(unsafe.Pointer(&memory[0]), C.size_t(len(memory)), C.size_t(maxSymbols)))
	})}, nil
}

// Close is like [Builder.Close].
func (c *Coder) Close() error {
	return c.handle.close()
}

// SetEngine chooses the engine for later calls.
func (c *Coder) SetEngine(engine Engine) error {
	return c.call(false, func(coder *C.llhc_coder) C.llhc_status {
		return C.llhc_coder_set_engine(coder, C.uint32_t(engine))
	})
}

// SetCode sets the code for [Encode] and [Decode], from lengths of up to 32, trusted or not. The flags are those of
// [Codes], except [FirstFree]. With [ReverseBits] bytes fill from the low bit, and otherwise from the high one. An
// incomplete code is accepted. After an error the old code stays.
func (c *Coder) SetCode(lengths []uint8, flags Flags) error {
	return c.call(false, func(coder *C.llhc_coder) C.llhc_status {
		return C.llhc_coder_set_code(coder, array[C.uint8_t](lengths), C.size_t(len(lengths)), C.uint32_t(flags))
	})
}

// Count sets counts to how often each symbol occurs. A symbol of len(counts) or more is [ErrBadSymbol].
func Count[S Symbol](symbols []S, counts []uint32) error {
	return toError(C.llhc_count(start(symbols), C.size_t(len(symbols)), width[S](), array[C.uint32_t](counts),
		C.size_t(len(counts))))
}

// Encode writes the symbols' codewords from bit position of bytes on, and returns the position after them, or after an
// error the one given. It keeps the earlier bits, pads the last byte with zeros, and may overwrite later bytes.
func Encode[S Symbol](c *Coder, symbols []S, bytes []byte, position uint64) (uint64, error) {
	err := c.call(overlap(symbols, bytes), func(coder *C.llhc_coder) C.llhc_status {
		return C.llhc_encode(coder, start(symbols), C.size_t(len(symbols)), width[S](), array[C.uint8_t](bytes),
			C.size_t(len(bytes)), (*C.uint64_t)(&position))
	})
	return position, err
}

// Decode fills symbols from bit position of bytes on, and returns the position after them, or after an error the one
// given. If the bytes end first, that is [ErrTruncated].
func Decode[S Symbol](c *Coder, bytes []byte, position uint64, symbols []S) (uint64, error) {
	return decode(c, bytes, position, symbols, nil)
}

// DecodeSome is like [Decode], but if the bytes end first it stops after the last whole codeword. It also returns how
// many symbols it read. The rest of the slice may be overwritten.
func DecodeSome[S Symbol](c *Coder, bytes []byte, position uint64, symbols []S) (found int, end uint64, err error) {
	var count C.size_t
	end, err = decode(c, bytes, position, symbols, &count)
	return int(count), end, err
}

func decode[S Symbol](c *Coder, bytes []byte, position uint64, symbols []S, found *C.size_t) (uint64, error) {
	err := c.call(overlap(symbols, bytes), func(coder *C.llhc_coder) C.llhc_status {
		return C.llhc_decode(coder, array[C.uint8_t](bytes), C.size_t(len(bytes)), (*C.uint64_t)(&position),
			start(symbols), C.size_t(len(symbols)), width[S](), found)
	})
	return position, err
}

// call runs body on the C object, unless the call's slices overlap.
func (c *Coder) call(overlaps bool, body func(*C.llhc_coder) C.llhc_status) error {
	if overlaps {
		return ErrOverlap
	}
	if err := c.handle.acquire(); err != nil {
		return err
	}
	defer c.handle.release()
	return toError(body((*C.llhc_coder)(c.handle.object)))
}

func start[S Symbol](symbols []S) unsafe.Pointer {
	return unsafe.Pointer(unsafe.SliceData(symbols))
}

func width[S Symbol]() C.size_t {
	var symbol S
	return C.size_t(unsafe.Sizeof(symbol))
}
