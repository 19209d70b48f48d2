package llhc

import "unsafe"

// array returns the start of slice as C sees it, or nil for a nil slice. To has the layout of From.
func array[To, From any](slice []From) *To {
	return (*To)(unsafe.Pointer(unsafe.SliceData(slice)))
}

// absentOrSized tells whether an optional slice is nil or has n elements.
func absentOrSized[T any](slice []T, n int) bool {
	return slice == nil || len(slice) == n
}

// overlap tells whether a and b share memory.
func overlap[A, B any](a []A, b []B) bool {
	return len(a) > 0 && len(b) > 0 &&
		uintptr(unsafe.Pointer(&a[0])) <= uintptr(unsafe.Pointer(&b[len(b)-1])) &&
		uintptr(unsafe.Pointer(&b[0])) <= uintptr(unsafe.Pointer(&a[len(a)-1]))
}
