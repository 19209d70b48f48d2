package llhc

/*
#include <llhc.h>
#include "callbacks.h"
*/
import "C"

import (
	"runtime/cgo"
	"unsafe"
)

// closures is the Go half of a llhcgo_call.
type closures struct {
	cost       any // A func(step, from, to int) int64, or the same with float64.
	window     func(step, to int) (begin, end int)
	panicValue any
}

// withCallbacks runs enter with the user pointer that the functions of callbacks.h need to reach problem's closures.
// A panic must not unwind through the C library, so it waits until enter has returned.
func withCallbacks[T int64 | float64](problem Problem[T], enter func(user unsafe.Pointer) C.llhc_status) error {
	state := &closures{cost: problem.Cost, window: problem.Window}
	handle := cgo.NewHandle(state)
	defer handle.Delete()
	call := &C.llhcgo_call{closures: C.uintptr_t(handle), has_window: problem.Window != nil}
	result := enter(unsafe.Pointer(call))
	if call.panicked {
		panic(state.panicValue)
	}
	return toError(result)
}

// catch runs body, and records its panic instead of passing it on.
func catch(call *C.llhcgo_call, body func(*closures)) {
	state := cgo.Handle(call.closures).Value().(*closures)
	defer func() { state.panicValue = recover() }()
	call.panicked = true
	body(state)
	call.panicked = false
}

func callCost[T int64 | float64](call *C.llhcgo_call, step, from, to C.size_t) (cost T) {
	catch(call, func(state *closures) { cost = state.cost.(func(int, int, int) T)(int(step), int(from), int(to)) })
	return cost
}

//export llhcgoCostInt64
func llhcgoCostInt64(call *C.llhcgo_call, step, from, to C.size_t) int64 {
	return callCost[int64](call, step, from, to)
}

//export llhcgoCostFloat64
func llhcgoCostFloat64(call *C.llhcgo_call, step, from, to C.size_t) float64 {
	return callCost[float64](call, step, from, to)
}

//export llhcgoWindow
func llhcgoWindow(call *C.llhcgo_call, step, to C.size_t, begin, end *C.size_t) {
	catch(call, func(state *closures) {
		low, high := state.window(int(step), int(to))
		*begin, *end = C.size_t(max(low, 0)), C.size_t(max(high, 0))
	})
}
