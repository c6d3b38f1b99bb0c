//go:build !purego

package search

import "unsafe"

// These have no bounds checks. The indices of the flip loops come from the
// Problem, which Prepare built; the purego build checks them all.

// at returns &items[i].
func at[T any, I index](items []T, i I) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(items)), uintptr(i)*unsafe.Sizeof(items[0])))
}

// span returns items[start:end], where start is below the capacity.
func span[T any](items []T, start, end uint32) []T {
	return (*[1 << 32]T)(unsafe.Pointer(at(items, start)))[:end-start]
}

// pushIf appends item if wanted is 1. The list must have room for it either way.
func pushIf[T any](list []T, item T, wanted uint8) []T {
	*at(list, len(list)) = item
	return (*[1 << 32]T)(unsafe.Pointer(unsafe.SliceData(list)))[:uint32(len(list))+uint32(wanted)]
}
