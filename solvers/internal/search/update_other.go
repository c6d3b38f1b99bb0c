//go:build purego || !amd64

package search

const hasVectors = false

func updateSmall(*State, Var) { panic("search: no formula has rows on this processor") }

func update(s *State, v Var) { updatePlain(s, v) }

func settle(s *State, ceiling int64, newest uint64) Var { return settlePlain(s, ceiling, newest) }

func fileExact(*State, []Var) int { return 0 }
