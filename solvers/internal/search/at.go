//go:build !purego

package search

import "unsafe"

// at returns &items[i] with no bounds check. The indices of the flip loops come
// from the Problem, which Prepare built; the purego build checks them all.
func at[T any, I ~int | ~int32 | ~uint32 | ~uint64](items []T, i I) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(items)), uintptr(i)*unsafe.Sizeof(items[0])))
}
