//go:build !purego

package search

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasPOPCNT

// updateSmall is update for a run that flips by rows.
//
//go:noescape
func updateSmall(s *State, v Var)

// update is updatePlain in assembly.
//
//go:noescape
func update(s *State, v Var)

// settle is settlePlain in assembly.
//
//go:noescape
func settle(s *State, ceiling int64, newest uint64) Var

// fileExact is filePlain in assembly. It stops before a variable whose score
// shares its level, or whose level is full, and returns how many it has filed.
//
//go:noescape
func fileExact(s *State, variables []Var) int
