package gate

import (
	"slices"

	"racetune/internal/objective"
)

// An Instance holds the runs of the new solver, Ours, and of the old one.
type Instance struct {
	objective.Pair
	Name string
	Row  int
}

// A measure gives the loss of each block that it can price: a share, positive where the new run is worse.
type measure func([]Instance) []float64

// blocks lists the pairs of single runs that keep accepts.
func blocks(all []Instance, keep func(ours, baseline objective.Result) bool) []objective.Pair {
	var kept []objective.Pair
	for _, in := range all {
		for _, block := range in.Blocks() {
			if keep(block.Ours[0], block.Baseline[0]) {
				kept = append(kept, block)
			}
		}
	}
	return kept
}

func asLosses(gains []float64) []float64 {
	for i, gain := range gains {
		gains[i] = 0 - gain // never a negative zero
	}
	return gains
}

// objectiveLoss leaves out the blocks with a failed run, which are counted apart.
func (g Gate) objectiveLoss(all []Instance) []float64 {
	return asLosses(g.Objective.Gains(blocks(all, func(a, b objective.Result) bool { return g.Objective.Measures(a) && g.Objective.Measures(b) })))
}

// effortLoss compares the work until the best cost, where the costs tie.
func effortLoss(all []Instance) []float64 {
	return asLosses(objective.EffortGains(blocks(all, objective.SameCost)))
}

// againstItself pairs each old run with the next, which shows the noise of an unchanged solver.
func againstItself(all []Instance) []Instance {
	shifted := slices.Clone(all)
	for i, in := range all {
		shifted[i].Ours = slices.Concat(in.Baseline[1:], in.Baseline[:1])
	}
	return shifted
}

// identical reports whether every block that has two solutions has the same one.
func identical(all []Instance) bool {
	return blocks(all, func(a, b objective.Result) bool { return a.Solved() && b.Solved() && a.Value != b.Value }) == nil
}
