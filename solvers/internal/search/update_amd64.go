//go:build !purego

package search

// update is updatePlain in assembly.
//
//go:noescape
func update(s *State, v Var)

// settle is settlePlain in assembly.
//
//go:noescape
func settle(s *State, ceiling int64, newest uint64) Var
