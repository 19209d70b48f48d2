package llhc_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"llhc"
)

func TestBadInput(t *testing.T) {
	builder, solver := newBuilder(t), newSolver(t)
	counts, wideCounts, weights := []uint32{1, 2, 3}, []uint64{1, 2, 3}, []float64{1, 2, 3}
	lengths, codes, wideCodes, path := []uint8{9, 9, 9}, []uint32{9, 9, 9}, []uint64{9, 9, 9}, []int{9, 9, 9}
	build := func(maxLength int, flags llhc.Flags) error {
		return builder.Build(counts, maxLength, flags, lengths, codes)
	}
	buildWith := func(weight float64) error {
		return builder.BuildFloat64([]float64{1, 2, weight}, 15, 0, lengths, wideCodes)
	}
	solve := func(change func(*llhc.Problem[int64])) error {
		problem := strides[int64](5, 2)
		change(&problem)
		return errorOf(solver.MongeInt64(problem, path))
	}
	withWindow := func(window func(step, to int) (int, int)) error {
		return solve(func(p *llhc.Problem[int64]) { p.Window = window })
	}

	for want, failures := range map[error][]error{
		llhc.ErrNullPointer: {
			solve(func(p *llhc.Problem[int64]) { p.Cost = nil }),
			errorOf(llhc.FindViolationFloat64(llhc.Problem[float64]{}, 0)),
		},
		llhc.ErrCapacity: {
			builder.Build(make([]uint32, capacity+1), 15, 0, make([]uint8, capacity+1), nil),
			solve(func(p *llhc.Problem[int64]) { p.Nodes = capacity + 1 }),
			errorOf(llhc.NewBuilder(llhc.MaxSymbols + 1)),
			errorOf(llhc.NewBuilderIn(nil, llhc.MaxSymbols+1)),
			errorOf(llhc.NewSolver(llhc.MaxNodes + 1)),
		},
		llhc.ErrZeroLimit:        {build(0, 0), build(-1, 0), build(math.MinInt+15, 0)},
		llhc.ErrLimitTooSmall:    {build(1, 0)},
		llhc.ErrCodewordTooWide:  {build(33, 0), build(llhc.NoLimit, 0), llhc.Codes([]uint8{1, 2, 33}, 0, codes)},
		llhc.ErrUnknownFlags:     {build(15, 1<<31), errorOf(solver.Medians(weights, nil, 1, path))},
		llhc.ErrConflictingFlags: {build(15, llhc.JPEG|llhc.Zstd)},
		llhc.ErrAlphabetTooSmall: {builder.Build(counts[:1], 15, llhc.AtLeastTwo, lengths[:1], nil)},
		llhc.ErrUnknownEngine:    {builder.SetEngine(99)},
		llhc.ErrOversubscribed:   {llhc.Codes([]uint8{1, 1, 1}, 0, codes)},
		llhc.ErrBadRadix:         {builder.BuildRadix(wideCounts, 1, 15, lengths, wideCodes)},
		llhc.ErrNotANumber:       {buildWith(math.NaN())},
		llhc.ErrInfinite:         {buildWith(math.Inf(1))},
		llhc.ErrNegative:         {buildWith(-1), errorOf(llhc.FindViolationFloat64(strides[float64](5, 2), -1))},
		llhc.ErrOutOfRange: {
			errorOf(llhc.NewBuilder(-1)),
			errorOf(llhc.NewSolver(-1)),
			solve(func(p *llhc.Problem[int64]) { p.Nodes = -1 }),
			solve(func(p *llhc.Problem[int64]) { p.Nodes = 0 }),
			errorOf(solver.MongeInt64(strides[int64](5, -1), nil)),
			errorOf(llhc.FindViolationInt64(strides[int64](5, -1))),
			errorOf(solver.Medians(weights, nil, llhc.ServeNearest, nil)),
			errorOf(solver.Paging(weights, -1, codes)),
			errorOf(solver.Paging(weights, 4, codes)),
		},
		llhc.ErrNoPath: {withWindow(func(_, _ int) (int, int) { return -2, -1 })},
		llhc.ErrOverflow: {
			solve(func(p *llhc.Problem[int64]) { p.Cost = func(_, _, _ int) int64 { return math.MaxInt64 } }),
		},
		llhc.ErrBadWindow: {withWindow(func(_, to int) (int, int) { return to % 2, to + 1 })},
		llhc.ErrSliceLength: {
			builder.Build(counts, 15, 0, lengths[:2], codes),
			builder.Build(counts[:2], 15, 0, lengths, nil),
			builder.Build(counts, 15, 0, lengths, codes[:0]),
			builder.BuildUint64(wideCounts, 15, 0, nil, wideCodes),
			builder.BuildFloat64(weights, 15, 0, lengths, wideCodes[:2]),
			builder.BuildRadix(wideCounts, 3, 15, lengths[:2], nil),
			llhc.Codes(lengths, 0, codes[:2]),
			errorOf(llhc.Cost(counts, lengths[:2])),
			solve(func(p *llhc.Problem[int64]) { p.Steps = 3 }),
			solve(func(p *llhc.Problem[int64]) { p.Steps = math.MaxInt }),
			errorOf(solver.Medians(weights, weights[:2], llhc.ServeNearest, path)),
			errorOf(solver.Paging(weights, 2, codes[:2])),
		},
		llhc.ErrOverlap: {
			builder.Build(codes, 15, 0, lengths, codes),
			builder.BuildUint64(wideCodes[:2], 15, 0, lengths[:2], wideCodes[1:]),
			builder.BuildRadix(wideCodes[1:], 3, 15, lengths[:2], wideCodes[:2]),
		},
		llhc.ErrOutOfMemory: {errorOf(llhc.NewBuilderIn(nil, 0))},
	} {
		t.Run(want.Error(), func(t *testing.T) {
			for i, err := range failures {
				wantError(t, fmt.Errorf("case %d: %w", i, err), want)
			}
			if text := want.Error(); !strings.HasPrefix(text, "llhc: ") || strings.Contains(text, "unknown status") {
				t.Errorf("bad message %q", text)
			}
		})
	}

	wantEqual(t, fmt.Sprint(lengths, codes, wideCodes, path), "[9 9 9] [9 9 9] [9 9 9] [9 9 9]")
	wantError(t, build(15, 0), nil)
	wantError(t, solve(func(*llhc.Problem[int64]) {}), nil)
}

func TestAdjacentSlicesDoNotOverlap(t *testing.T) {
	builder, both, lengths := newBuilder(t), []uint32{1, 1, 1, 1}, make([]uint8, 2)
	wantError(t, builder.Build(both[:2], 15, 0, lengths, both[2:]), nil)
	wantError(t, builder.Build(both[2:], 15, 0, lengths, both[:2]), nil)
}
