package llhc

/*
#cgo nocallback llhc_status_message
#include <llhc.h>
*/
import "C"

import "errors"

// The errors that the C library reports. Later versions may add more.
var (
	// ErrNullPointer means that a [Problem] or [Partition] has no Cost.
	ErrNullPointer error = status(C.LLHC_ERROR_NULL_POINTER)
	// ErrCapacity means more symbols, nodes, points or cells than the handle was made for, or than any can take.
	ErrCapacity error = status(C.LLHC_ERROR_CAPACITY)
	// ErrZeroLimit means that maxLength is below 1.
	ErrZeroLimit error = status(C.LLHC_ERROR_ZERO_LIMIT)
	// ErrLimitTooSmall means that the code needs more codewords than maxLength allows.
	ErrLimitTooSmall error = status(C.LLHC_ERROR_LIMIT_TOO_SMALL)
	// ErrCodewordTooWide means that the limit, or a given length, allows codewords that do not fit their type.
	ErrCodewordTooWide error = status(C.LLHC_ERROR_CODEWORD_TOO_WIDE)
	// ErrUnknownFlags means that a bit of [Flags], or a [Service], has no meaning.
	ErrUnknownFlags error = status(C.LLHC_ERROR_UNKNOWN_FLAGS)
	// ErrConflictingFlags means that two of [ReserveAllOnes], [LongestFirst] and [FirstFree] were combined.
	ErrConflictingFlags error = status(C.LLHC_ERROR_CONFLICTING_FLAGS)
	// ErrAlphabetTooSmall means that [AtLeastTwo] was given with fewer than two symbols.
	ErrAlphabetTooSmall error = status(C.LLHC_ERROR_ALPHABET_TOO_SMALL)
	// ErrUnknownEngine means that an [Engine] is none of the declared ones.
	ErrUnknownEngine error = status(C.LLHC_ERROR_UNKNOWN_ENGINE)
	// ErrUnsupportedEngine means that the CPU or the operating system lacks the engine's instructions.
	ErrUnsupportedEngine error = status(C.LLHC_ERROR_UNSUPPORTED_ENGINE)
	// ErrOversubscribed means that no prefix code has the given lengths.
	ErrOversubscribed error = status(C.LLHC_ERROR_OVERSUBSCRIBED)
	// ErrBadRadix means that the radix is below 2.
	ErrBadRadix error = status(C.LLHC_ERROR_BAD_RADIX)
	// ErrNotANumber means that a weight, position, cost or tolerance is NaN.
	ErrNotANumber error = status(C.LLHC_ERROR_NOT_A_NUMBER)
	// ErrInfinite means that a weight, position or tolerance is infinite.
	ErrInfinite error = status(C.LLHC_ERROR_INFINITE)
	// ErrNegative means that a weight or tolerance is below zero.
	ErrNegative error = status(C.LLHC_ERROR_NEGATIVE)
	// ErrOutOfRange means a negative size, no nodes, an unknown format or effort, crossed sizes of runs, or a number of
	// centres or rounds that the call does not take.
	ErrOutOfRange error = status(C.LLHC_ERROR_OUT_OF_RANGE)
	// ErrNoPath means that no path of that many steps joins the first node to the last, or that no runs have
	// the allowed sizes.
	ErrNoPath error = status(C.LLHC_ERROR_NO_PATH)
	// ErrOverflow means that a sum does not fit its type, or that a cost is infinite.
	ErrOverflow error = status(C.LLHC_ERROR_OVERFLOW)
	// ErrBadWindow means that an end of the window fell as to grew, or that the window changed between calls.
	ErrBadWindow error = status(C.LLHC_ERROR_BAD_WINDOW)
	// ErrBadAlphabet means that the format has no alphabet of that size.
	ErrBadAlphabet error = status(C.LLHC_ERROR_BAD_ALPHABET)
	// ErrForbiddenSymbol means that a symbol that the format forbids has a count.
	ErrForbiddenSymbol error = status(C.LLHC_ERROR_FORBIDDEN_SYMBOL)
	// ErrTooFewSymbols means that the format cannot store a code of fewer than two used symbols.
	ErrTooFewSymbols error = status(C.LLHC_ERROR_TOO_FEW_SYMBOLS)
	// ErrTableCapacity means that the table does not fit its slice.
	ErrTableCapacity error = status(C.LLHC_ERROR_TABLE_CAPACITY)
	// ErrBadBounds means that the bounds on the lengths are over 32, cross, or allow no prefix code.
	ErrBadBounds error = status(C.LLHC_ERROR_BAD_BOUNDS)
	// ErrMissingCode means that a symbol that is counted or encoded has length 0.
	ErrMissingCode error = status(C.LLHC_ERROR_MISSING_CODE)
	// ErrBadFormat means that the call does not serve that format.
	ErrBadFormat error = status(C.LLHC_ERROR_BAD_FORMAT)
	// ErrBadSymbol means that a symbol is outside the alphabet, or too large for its type.
	ErrBadSymbol error = status(C.LLHC_ERROR_BAD_SYMBOL)
	// ErrBrokenMatch means that a length symbol and its distance symbol do not come as a pair.
	ErrBrokenMatch error = status(C.LLHC_ERROR_BROKEN_MATCH)
	// ErrBadMaxBlock means that the bound on a block is below 64 symbols.
	ErrBadMaxBlock error = status(C.LLHC_ERROR_BAD_MAX_BLOCK)
	// ErrBadWidth means that a symbol has neither 1 nor 2 bytes, which the type [Symbol] rules out.
	ErrBadWidth error = status(C.LLHC_ERROR_BAD_WIDTH)
	// ErrOutputFull means that the output does not fit its slice.
	ErrOutputFull error = status(C.LLHC_ERROR_OUTPUT_FULL)
	// ErrTruncated means that the bytes end too soon.
	ErrTruncated error = status(C.LLHC_ERROR_TRUNCATED)
	// ErrBadCodeword means that the stream has bits that start no codeword.
	ErrBadCodeword error = status(C.LLHC_ERROR_BAD_CODEWORD)
	// ErrBadMessage means that the bytes are not exactly one sound message.
	ErrBadMessage error = status(C.LLHC_ERROR_BAD_MESSAGE)
	// ErrNewerMessage means that the message has a version or a kind of block that this release lacks.
	ErrNewerMessage error = status(C.LLHC_ERROR_NEWER_MESSAGE)
	// ErrMessageMismatch means that the message has another count or width.
	ErrMessageMismatch error = status(C.LLHC_ERROR_MESSAGE_MISMATCH)
)

// The errors that this package adds.
var (
	// ErrSliceLength means that a slice does not have the length that the other arguments call for.
	ErrSliceLength = errors.New("llhc: a slice has the wrong length")
	// ErrOverlap means that an output shares memory with another argument.
	ErrOverlap = errors.New("llhc: an output overlaps an input")
	// ErrOutOfMemory means that malloc failed, or that the memory given to a constructor is too small.
	ErrOutOfMemory = errors.New("llhc: not enough memory")
	// ErrClosed means that the handle is closed, or did not come from a constructor.
	ErrClosed = errors.New("llhc: the handle is closed")
	// ErrBusy means that the handle is in a call already: on another goroutine, or around this callback.
	ErrBusy = errors.New("llhc: the handle is in use by another call")
)

// status is a failure of the C library. Equal statuses compare equal, which is all that errors.Is needs.
type status C.llhc_status

func (s status) Error() string {
	return "llhc: " + C.GoString(C.llhc_status_message(C.llhc_status(s)))
}

func toError(s C.llhc_status) error {
	if s == C.LLHC_OK {
		return nil
	}
	return status(s)
}
