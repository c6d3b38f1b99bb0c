package search

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// preferHugePages asks for huge pages under the untouched items. A search reads
// its arrays at random, so on a large formula it waits mostly for page tables.
func preferHugePages[T any](items []T) {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(items))), bytesOf(items))
	skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(items))) % hugePage)
	if whole := (len(bytes) - skip) / hugePage * hugePage; whole > 0 {
		_ = unix.Madvise(bytes[skip:skip+whole], unix.MADV_HUGEPAGE) // only advice
	}
}
