//go:build purego || !amd64

package search

func update(s *State, v Var) { updatePlain(s, v) }

func settle(s *State, ceiling int64, newest uint64) Var { return settlePlain(s, ceiling, newest) }
