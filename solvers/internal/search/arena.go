package search

import "unsafe"

// arena hands out a run's arrays from blocks that the next run uses again.
type arena struct {
	blocks [][]uint64
	next   int
}

// Scratch returns n zero values that last until the run ends. Runs reuse this
// memory, so starting one allocates next to nothing. T must hold no pointers.
func Scratch[T any](s *State, n int) []T {
	var item T
	const line = 8 // words in a cache line
	words := (n*int(unsafe.Sizeof(item))+7)/8 + 1
	a := &s.arena
	if a.next == len(a.blocks) {
		a.blocks = append(a.blocks, nil)
	}
	block := &a.blocks[a.next]
	a.next++
	if cap(*block) < words {
		// Whole lines, so that two runs never share one.
		*block = make([]uint64, (words+line-1)/line*line)
	} else {
		s.clearWords((*block)[:words])
	}
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(*block))), n)
}

// clearWords has a Checkpoint after each megabyte.
func (s *State) clearWords(words []uint64) {
	const megabyte = 1 << 17
	for ; len(words) > megabyte; words = words[megabyte:] {
		clear(words[:megabyte])
		s.Checkpoint(checkItems - 1)
	}
	clear(words)
}
