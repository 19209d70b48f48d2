package llhc_test

import (
	"errors"
	"runtime"
	"testing"

	"llhc"
)

func panicOf(body func()) (value any) {
	defer func() { value = recover() }()
	body()
	return nil
}

// testPanics makes the first callback of call panic, then the second, and so on until call runs to its end.
func testPanics[T int64 | float64](t *testing.T, call func(llhc.Problem[T], []int) error) {
	planted := errors.New("planted")
	for _, windowed := range []bool{false, true} {
		for fatal := 1; ; fatal++ {
			calls := 0
			count := func() {
				if calls++; calls == fatal {
					panic(planted)
				}
			}
			problem, path := strides[T](9, 4), make([]int, 5)
			cost := problem.Cost
			problem.Cost = func(step, from, to int) T { count(); return cost(step, from, to) }
			if windowed {
				problem.Window = func(_, to int) (int, int) { count(); return to - 4, to + 1 }
			}
			value := panicOf(func() { wantError(t, call(problem, path), nil) })
			if calls > 0 && calls < fatal {
				wantEqual(t, value, nil)
				break
			}
			wantEqual(t, value, any(planted))
			wantEqual(t, calls, fatal)
			wantEqual(t, path, make([]int, 5))
		}
	}
}

func TestPanicInEveryCallback(t *testing.T) {
	solver := newSolver(t)
	testPanics(t, func(p llhc.Problem[int64], path []int) error { return errorOf(solver.MongeInt64(p, path)) })
	testPanics(t, func(p llhc.Problem[float64], path []int) error { return errorOf(solver.MongeFloat64(p, path)) })
	testPanics(t, func(p llhc.Problem[int64], _ []int) error { return errorOf(llhc.FindViolationInt64(p)) })
	testPanics(t, func(p llhc.Problem[float64], _ []int) error { return errorOf(llhc.FindViolationFloat64(p, 0)) })
}

// A panic that unwound through the C library would reach here with the callback's frames still on the stack.
func TestPanicWaitsForTheLibraryToReturn(t *testing.T) {
	problem := strides[int64](9, 4)
	problem.Cost = func(_, _, _ int) int64 { panic("planted") }
	defer func() {
		callers := make([]uintptr, 64)
		for _, pc := range callers[:runtime.Callers(0, callers)] {
			if runtime.FuncForPC(pc).Name() == "runtime.cgocallback" {
				t.Error("the panic crossed the C library")
			}
		}
		wantEqual(t, recover(), any("planted"))
	}()
	newSolver(t).MongeInt64(problem, nil)
}

func TestCallsFromACallback(t *testing.T) {
	solver, other := newSolver(t), newSolver(t)
	var reentries []error
	problem, path := strides[int64](7, 3), make([]int, 4)
	problem.Cost = func(_, from, to int) int64 {
		reentries = append(reentries,
			errorOf(solver.MongeInt64(strides[int64](3, 1), nil)),
			errorOf(solver.Paging([]float64{1}, 1, make([]uint32, 1))),
			solver.Close())
		runtime.GC()
		square, err := other.MongeInt64(strides[int64](to-from+1, 1), nil)
		reentries = append(reentries, err)
		return square
	}
	total, err := solver.MongeInt64(problem, path)
	wantError(t, err, nil)
	wantEqual(t, total, 12)
	wantEqual(t, path, []int{0, 2, 4, 6})
	for i, err := range reentries {
		wantError(t, err, []error{llhc.ErrBusy, llhc.ErrBusy, llhc.ErrBusy, nil}[i%4])
	}
}
