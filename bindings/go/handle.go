package llhc

import (
	"runtime"
	"sync/atomic"
	"unsafe"
)

// The states of a handle.
const (
	idle = iota
	busy
	closed
)

// handle owns an object of the C library, and lets one call at a time use it. A nil handle counts as closed.
type handle struct {
	object  unsafe.Pointer
	free    func(object unsafe.Pointer)
	state   atomic.Int32
	cleanup runtime.Cleanup
}

// newHandle takes over object. It calls free once: on close, or after the handle becomes unreachable.
func newHandle(object unsafe.Pointer, free func(unsafe.Pointer)) *handle {
	h := &handle{object: object, free: free}
	h.cleanup = runtime.AddCleanup(h, free, object)
	return h
}

// acquire reserves the object until release. The deferred release also keeps the cleanup away during the call.
func (h *handle) acquire() error {
	switch {
	case h == nil:
		return ErrClosed
	case h.state.CompareAndSwap(idle, busy):
		return nil
	case h.state.Load() == closed:
		return ErrClosed
	default:
		return ErrBusy
	}
}

func (h *handle) release() {
	h.state.Store(idle)
}

func (h *handle) close() error {
	switch {
	case h == nil:
	case h.state.CompareAndSwap(idle, closed):
		h.cleanup.Stop()
		h.free(h.object)
		h.object = nil
	case h.state.Load() != closed:
		return ErrBusy
	}
	return nil
}
