package llhc_test

import (
	"bytes"
	"compress/flate"
	"io"
	"math"
	"slices"
	"testing"

	"llhc"
)

func newCoder(t *testing.T) *llhc.Coder {
	t.Helper()
	coder, err := llhc.NewCoder(capacity)
	wantError(t, err, nil)
	t.Cleanup(func() { wantError(t, coder.Close(), nil) })
	return coder
}

// Go's own decoder reads a block in DEFLATE's fixed code.
func TestEncodedBlockInflates(t *testing.T) {
	repeat := func(length byte, count int) []byte { return bytes.Repeat([]byte{length}, count) }
	size, err := llhc.CoderSize(288)
	wantError(t, err, nil)
	coder, err := llhc.NewCoderIn(make([]byte, size), 288)
	wantError(t, err, nil)
	wantError(t, coder.SetEngine(llhc.EnginePortable), nil)
	wantError(t, coder.SetCode(slices.Concat(repeat(8, 144), repeat(9, 112), repeat(7, 24), repeat(8, 8)), llhc.Deflate), nil)

	text, stream := []byte("plain"), make([]byte, 7)
	stream[0] = 0b011 // The last block, with the fixed code.
	position, err := llhc.Encode(coder, text, stream, 3)
	wantError(t, err, nil)
	position, err = llhc.Encode(coder, []uint16{256}, stream, position)
	wantError(t, err, nil)
	wantEqual(t, position, 3+5*8+7)
	inflated, err := io.ReadAll(flate.NewReader(bytes.NewReader(stream)))
	wantError(t, err, nil)
	wantEqual(t, inflated, text)

	words := make([]uint16, 9)
	found, end, err := llhc.DecodeSome(coder, stream, 3, words)
	wantError(t, err, nil)
	wantEqual(t, words[:found], []uint16{'p', 'l', 'a', 'i', 'n', 256})
	wantEqual(t, end, position)
	end, err = llhc.Decode(coder, stream, 3, words)
	wantError(t, err, llhc.ErrTruncated)
	wantEqual(t, end, 3)
	wantError(t, errorOf(llhc.Decode(coder, stream, 3, make([]byte, 6))), llhc.ErrBadSymbol)
}

func roundTrip[S uint8 | uint16](t *testing.T, wantWidth int) {
	coder, random := newCoder(t), newRandom()
	symbols, back, counts := make([]S, 5000), make([]S, 5000), make([]uint32, 4)
	for i := range symbols {
		symbols[i] = S(random.IntN(4))
	}
	wantError(t, llhc.Count(symbols, counts), nil)
	wantEqual(t, counts[0]+counts[1]+counts[2]+counts[3], 5000)

	message := make([]byte, llhc.CompressBound[S](len(symbols)))
	size, err := llhc.Compress(coder, symbols, message)
	wantError(t, err, nil)
	wantEqual(t, size/100, 5000/4/100)
	count, width, err := llhc.CompressedInfo(message[:size])
	wantError(t, err, nil)
	wantEqual(t, []int{count, width}, []int{5000, wantWidth})
	wantError(t, llhc.Decompress(coder, message[:size], back), nil)
	wantEqual(t, back, symbols)
	wantError(t, llhc.Decompress(coder, message[:size], back[1:]), llhc.ErrMessageMismatch)
	wantError(t, llhc.Decompress(coder, message[:size+1], back), llhc.ErrBadMessage)
	wantError(t, errorOf(llhc.Compress(coder, symbols, message[:100])), llhc.ErrOutputFull)

	wantEqual(t, testing.AllocsPerRun(1, func() {
		var few [4]S
		var room [64]byte
		llhc.Count(few[:], counts)
		coder.SetCode([]uint8{1, 1}, 0)
		llhc.Encode(coder, few[:], room[:], 0)
		llhc.DecodeSome(coder, room[:], 0, few[:])
		size, _ := llhc.Compress(coder, few[:], room[:])
		llhc.CompressedInfo(room[:size])
		llhc.Decompress(coder, room[:size], few[:])
	}), 0)
}

func TestMessagesComeBack(t *testing.T) {
	roundTrip[uint8](t, 1)
	roundTrip[uint16](t, 2)
}

func TestCoderErrors(t *testing.T) {
	coder, room := newCoder(t), []byte{0xFF, 0}
	wantError(t, coder.SetCode([]uint8{1, 0}, 0), nil)
	wantError(t, coder.SetCode([]uint8{1, 1, 1}, 0), llhc.ErrOversubscribed)
	wantError(t, errorOf(llhc.Decode(coder, room, 0, make([]byte, 1))), llhc.ErrBadCodeword)
	wantError(t, errorOf(llhc.Encode(coder, []byte{1}, room, 0)), llhc.ErrMissingCode)
	wantError(t, errorOf(llhc.Encode(coder, room[1:], room, 0)), llhc.ErrOverlap)
	wantError(t, errorOf(llhc.Decode(coder, room, 0, room)), llhc.ErrOverlap)
	wantError(t, errorOf(llhc.Compress(coder, room, room)), llhc.ErrOverlap)
	wantError(t, llhc.Decompress(coder, room, room), llhc.ErrOverlap)
	wantError(t, llhc.Count([]byte{2}, make([]uint32, 2)), llhc.ErrBadSymbol)
	wantError(t, new(llhc.Coder).SetCode(nil, 0), llhc.ErrClosed)
	wantError(t, errorOf(llhc.NewCoder(-1)), llhc.ErrOutOfRange)
	wantError(t, errorOf(llhc.NewCoder(65537)), llhc.ErrCapacity)
	wantError(t, errorOf(llhc.NewCoderIn(room, 2)), llhc.ErrOutOfMemory)
	wantEqual(t, llhc.CompressBound[uint16](math.MaxInt)|llhc.CompressBound[byte](-1), 0)
}
