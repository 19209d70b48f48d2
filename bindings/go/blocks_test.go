package llhc_test

import (
	"math"
	"testing"

	"llhc"
)

func TestUnlikeHalvesAreCutApart(t *testing.T) {
	symbols, ends := make([]uint16, 8000), make([]int, 8000/16+1)
	halves, both := [2][]uint32{make([]uint32, 256), make([]uint32, 256)}, make([]uint32, 256)
	for i := range symbols {
		symbols[i] = uint16(i%16 + i/4000*128)
		halves[i/4000][symbols[i]]++
		both[symbols[i]]++
	}
	merged, err := llhc.Estimate(llhc.FormatBrotli, halves[0], halves[1])
	wantError(t, err, nil)
	whole, err := llhc.Estimate(llhc.FormatBrotli, both, nil)
	wantError(t, err, nil)
	wantEqual(t, merged, whole)
	wantEqual(t, whole/8000, 5)

	builder := newTableBuilder(t, llhc.FormatBrotli, 2)
	for blockBits, want := range map[uint32][]int{0: {4000, 8000}, 100000: {8000}} {
		found, err := builder.Split(symbols, 256, math.MaxInt, blockBits, ends)
		wantError(t, err, nil)
		wantEqual(t, ends[:found], want)
	}
	wantEqual(t, testing.AllocsPerRun(1, func() {
		var counts [256]uint32
		llhc.Estimate(llhc.FormatBrotli, counts[:], counts[:])
		builder.Split(symbols, 256, 64, 0, ends)
	}), 0)
}

func TestBlockErrors(t *testing.T) {
	ends := []int{9}
	split := func(format llhc.Format, symbols []uint16, alphabet, maxBlock int) error {
		return errorOf(newTableBuilder(t, format, 0).Split(symbols, alphabet, maxBlock, 0, ends))
	}
	wantError(t, split(llhc.FormatJPEG, []uint16{1}, 256, 64), llhc.ErrBadFormat)
	wantError(t, split(llhc.FormatZstd, []uint16{256}, 256, 64), llhc.ErrBadSymbol)
	wantError(t, split(llhc.FormatZstd, []uint16{1}, -1, 64), llhc.ErrBadAlphabet)
	wantError(t, split(llhc.FormatZstd, []uint16{1}, 256, -1), llhc.ErrBadMaxBlock)
	wantError(t, split(llhc.FormatDeflate, []uint16{257}, 320, 64), llhc.ErrBrokenMatch)
	wantError(t, split(llhc.FormatZstd, make([]uint16, 16), 256, 64), llhc.ErrSliceLength)
	wantError(t, errorOf(new(llhc.TableBuilder).Split(nil, 256, 64, 0, ends)), llhc.ErrClosed)
	wantEqual(t, ends, []int{9})
	wantError(t, errorOf(llhc.Estimate(99, []uint32{1}, nil)), llhc.ErrBadFormat)
	wantError(t, errorOf(llhc.Estimate(llhc.FormatZstd, []uint32{1}, []uint32{})), llhc.ErrSliceLength)
}
