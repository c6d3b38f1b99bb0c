// Package search is the incremental state that every family searches on.
//
// A [Problem] is a formula laid out for flipping, shared by all runs. A [State]
// is one run: the assignment, the false clauses, the cached scores, the best
// assignment so far and the budget. A family says what it wants kept up to
// date, starts from an assignment, and then only chooses variables:
//
//	s.Track(search.Scores)
//	s.Randomize()
//	for s.Running() {
//		s.Flip(choose(s))
//	}
//
// Variables and clauses count from 0. A seed gives the same run on every machine:
// scores are integers, and the assembly for amd64 has plain twins that the
// purego tag selects.
package search
