// Package weighting holds the schemes of dynamic clause weights, one in each file.
// They need a state that tracks search.Weights.
package weighting

// Scheme changes the weights during a run. One that was made with a search.Capped
// relies on its caller to call Note after each flip.
type Scheme interface {
	// Reset sets the weights for a round, knowing whether the last one was feasible.
	// A new assignment must follow.
	Reset(wasFeasible bool)
	// Update is called at each local optimum, knowing whether this round has been feasible.
	Update(feasible bool)
}

// one is the weight 1 in the schemes whose programs have real weights. Ours have 16 binary places.
const one = 1 << 16
