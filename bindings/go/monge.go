package llhc

/*
#include <llhc.h>
#include "callbacks.h"
*/
import "C"

import "unsafe"

// Problem asks for the cheapest path of exactly Steps edges from node 0 to node Nodes-1.
//
// Cost and Window run on the calling goroutine. If one panics, neither is called again: the C library returns, nothing
// is written, and the panic then goes on with the same value. They must not call [runtime.Goexit].
type Problem[T int64 | float64] struct {
	Nodes, Steps int

	// Cost prices the edge of step, counted from 1, that goes from node from to node to ≥ from. It is called for
	// allowed edges only, in no set order, and may be negative. If it is not Monge, the path may not be the cheapest.
	Cost func(step, from, to int) T

	// Window allows the edges with begin ≤ from < end. Neither end may fall as to grows. A window may be empty, and
	// may reach outside the nodes. A nil Window allows every edge.
	Window func(step, to int) (begin, end int)
}

// MongeInt64 solves problem, and returns the cost of the cheapest path. Sums are exact, so only that cost has to fit.
//
// path takes Steps+1 nodes: of several cheapest paths, the pointwise smallest. A nil path takes less time.
func (s *Solver) MongeInt64(problem Problem[int64], path []int) (int64, error) {
	return solve(s, problem, path, func(user unsafe.Pointer, path *C.size_t, total *int64) C.llhc_status {
		return C.llhc_monge_i64(s.object(), C.size_t(problem.Nodes), C.size_t(problem.Steps),
			function(C.llhcgo_cost_i64), function(C.llhcgo_window), user, path, (*C.int64_t)(total))
	})
}

// MongeFloat64 is like [Solver.MongeInt64]. A cost that is NaN or infinite is an error: use Window to forbid edges.
func (s *Solver) MongeFloat64(problem Problem[float64], path []int) (float64, error) {
	return solve(s, problem, path, func(user unsafe.Pointer, path *C.size_t, total *float64) C.llhc_status {
		return C.llhc_monge_f64(s.object(), C.size_t(problem.Nodes), C.size_t(problem.Steps),
			function(C.llhcgo_cost_f64), function(C.llhcgo_window), user, path, (*C.double)(total))
	})
}

// Violation names four allowed edges of one step that break the Monge inequality:
//
//	cost(From, To) + cost(From+1, To+1) > cost(From, To+1) + cost(From+1, To)
type Violation struct {
	Step, From, To int
}

// FindViolationInt64 returns the first place where problem's cost is not Monge, or nil. It looks at every allowed
// edge, O(Nodes² × Steps) of them, so it is for tests.
func FindViolationInt64(problem Problem[int64]) (*Violation, error) {
	return findViolation(problem, func(user unsafe.Pointer, found *C.llhc_violation) C.llhc_status {
		return C.llhc_monge_check_i64(C.size_t(problem.Nodes), C.size_t(problem.Steps),
			function(C.llhcgo_cost_i64), function(C.llhcgo_window), user, found)
	})
}

// FindViolationFloat64 is like [FindViolationInt64]. A miss of at most tolerance is no violation.
func FindViolationFloat64(problem Problem[float64], tolerance float64) (*Violation, error) {
	return findViolation(problem, func(user unsafe.Pointer, found *C.llhc_violation) C.llhc_status {
		return C.llhc_monge_check_f64(C.size_t(problem.Nodes), C.size_t(problem.Steps),
			function(C.llhcgo_cost_f64), function(C.llhcgo_window), user, C.double(tolerance), found)
	})
}

// function is cgo's type for every C function pointer.
type function = *[0]byte

func (p Problem[T]) validate() error {
	if p.Cost == nil {
		return ErrNullPointer
	}
	if p.Nodes < 0 || p.Steps < 0 {
		return ErrOutOfRange
	}
	return nil
}

func solve[T int64 | float64](
	s *Solver, problem Problem[T], path []int, call func(user unsafe.Pointer, path *C.size_t, total *T) C.llhc_status,
) (T, error) {
	if err := problem.validate(); err != nil {
		return 0, err
	}
	if !absentOrSized(path, problem.Steps+1) {
		return 0, ErrSliceLength
	}
	if err := s.handle.acquire(); err != nil {
		return 0, err
	}
	defer s.handle.release()

	// After a panic in the very last callback, the C library still succeeds. So it writes to a copy.
	var found []int
	if path != nil {
		found = make([]int, len(path))
	}
	var total T
	err := withCallbacks(problem, func(user unsafe.Pointer) C.llhc_status {
		return call(user, array[C.size_t](found), &total)
	})
	if err != nil {
		return 0, err
	}
	copy(path, found)
	return total, nil
}

func findViolation[T int64 | float64](
	problem Problem[T], call func(user unsafe.Pointer, found *C.llhc_violation) C.llhc_status,
) (*Violation, error) {
	if err := problem.validate(); err != nil {
		return nil, err
	}
	var found C.llhc_violation
	err := withCallbacks(problem, func(user unsafe.Pointer) C.llhc_status { return call(user, &found) })
	if err != nil || found.step == 0 {
		return nil, err
	}
	return &Violation{Step: int(found.step), From: int(found.from), To: int(found.to)}, nil
}
