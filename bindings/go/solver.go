package llhc

/*
#cgo noescape llhc_medians
#cgo nocallback llhc_medians
#cgo noescape llhc_paging
#cgo nocallback llhc_paging
#include <llhc.h>
*/
import "C"

import "unsafe"

// Solver solves the general Monge problems, each in O(nodes × steps) time. It owns all the scratch memory: at most 80
// bytes a node plus 8 KiB, whatever the number of steps.
type Solver struct {
	handle *handle
}

// NewSolver makes a solver for up to maxNodes nodes, points or cells.
func NewSolver(maxNodes int) (*Solver, error) {
	if maxNodes < 0 {
		return nil, ErrOutOfRange
	}
	if maxNodes > MaxNodes {
		return nil, ErrCapacity
	}
	object := C.llhc_solver_new(C.size_t(maxNodes))
	if object == nil {
		return nil, ErrOutOfMemory
	}
	free := func(object unsafe.Pointer) { C.llhc_solver_free((*C.llhc_solver)(object)) }
	return &Solver{newHandle(unsafe.Pointer(object), free)}, nil
}

// Close is like [Builder.Close].
func (s *Solver) Close() error {
	return s.handle.close()
}

// Medians picks len(centers) of the points as centres, for the least sum of weight × distance to the serving centre,
// and returns that sum.
//
// positions may be unsorted or repeated. weights has one element a point, or is nil for all 1. centers gets distinct
// indices into positions, by rising position.
func (s *Solver) Medians(positions, weights []float64, service Service, centers []int) (float64, error) {
	if !absentOrSized(weights, len(positions)) {
		return 0, ErrSliceLength
	}
	if err := s.handle.acquire(); err != nil {
		return 0, err
	}
	defer s.handle.release()
	var total C.double
	err := toError(C.llhc_medians(s.object(), array[C.double](positions), array[C.double](weights),
		C.size_t(len(positions)), C.size_t(len(centers)), C.uint32_t(service), array[C.size_t](centers), &total))
	return float64(total), err
}

// Paging plans the search for a user who is in one of several cells, in 1 to len(probabilities) rounds, and returns
// the least expected number of cells paged.
//
// roundOfCell gets each cell's round, counted from 0. Probabilities are used as given, not rescaled.
func (s *Solver) Paging(probabilities []float64, rounds int, roundOfCell []uint32) (float64, error) {
	if len(roundOfCell) != len(probabilities) {
		return 0, ErrSliceLength
	}
	if err := s.handle.acquire(); err != nil {
		return 0, err
	}
	defer s.handle.release()
	var total C.double
	err := toError(C.llhc_paging(s.object(), array[C.double](probabilities), C.size_t(len(probabilities)),
		C.size_t(max(rounds, 0)), array[C.uint32_t](roundOfCell), &total))
	return float64(total), err
}

func (s *Solver) object() *C.llhc_solver {
	return (*C.llhc_solver)(s.handle.object)
}
