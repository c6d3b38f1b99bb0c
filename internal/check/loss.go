package check

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat"

	"racetune/tuner"
)

// Pairs holds the runs on one instance. Old[i] and New[i] had the same seed.
type Pairs struct {
	Instance string
	Row      int
	Old, New []tuner.Result
}

// A measure gives, for each instance, the loss of each pair that it can price: a share, positive
// where the new run is worse. Swapping the runs of a pair must change that loss's sign and nothing else.
type measure func([]Pairs) [][]float64

func solved(r tuner.Result) bool { return r.Status == tuner.OK }

// relative is the difference as a share of the larger size, which needs no special case for zero or less.
func relative(before, after float64) float64 {
	if before == after {
		return 0
	}
	return min(max((after-before)/max(math.Abs(before), math.Abs(after)), -1), 1)
}

func eachPair(loss func(before, after tuner.Result) (float64, bool)) measure {
	return func(all []Pairs) [][]float64 {
		losses := make([][]float64, len(all))
		for i, p := range all {
			for j := range p.Old {
				if x, ok := loss(p.Old[j], p.New[j]); ok {
					losses[i] = append(losses[i], x)
				}
			}
		}
		return losses
	}
}

// objectiveLoss leaves out the pairs with a failed run, which are counted apart.
func objectiveLoss(objective tuner.Objective) measure {
	switch objective.Goal {
	case tuner.Mean, tuner.Runtime:
		return meanLoss(objective)
	case tuner.Score: // the best known cost is a factor of both scores
		return eachPair(func(a, b tuner.Result) (float64, bool) { return relative(a.Value+1, b.Value+1), solved(a) && solved(b) })
	default:
		return eachPair(func(a, b tuner.Result) (float64, bool) { return relative(a.Value, b.Value), solved(a) && solved(b) })
	}
}

// price is what a run adds to the objective, and false for a run that failed. Only PAR-k prices a timeout.
func price(objective tuner.Objective, r tuner.Result) (float64, bool) {
	if r.Status == tuner.Timeout && objective.Goal == tuner.Runtime && objective.Cutoff > 0 {
		return objective.Penalty * objective.Cutoff, true
	}
	return r.Value, solved(r)
}

// meanLoss puts all pairs on one scale, so that the mean loss is the relative change of the mean.
func meanLoss(objective tuner.Objective) measure {
	return func(all []Pairs) [][]float64 {
		var sizes []float64
		losses := eachPair(func(before, after tuner.Result) (float64, bool) {
			a, knownA := price(objective, before)
			b, knownB := price(objective, after)
			if knownA && knownB {
				sizes = append(sizes, math.Abs(a)/2+math.Abs(b)/2)
			}
			return b - a, knownA && knownB
		})(all)
		scale := cmp.Or(stat.Mean(sizes, nil), 1)
		for _, instance := range losses {
			for j := range instance {
				instance[j] /= scale
			}
		}
		return losses
	}
}

// effortLoss compares the work until the best cost, where the costs tie.
var effortLoss = eachPair(func(a, b tuner.Result) (float64, bool) {
	return relative(a.Effort, b.Effort), solved(a) && solved(b) && a.Value == b.Value
})

// againstItself pairs each old run with the next, which shows the noise of an unchanged solver.
func againstItself(all []Pairs) []Pairs {
	shifted := make([]Pairs, len(all))
	for i, p := range all {
		shifted[i] = p
		shifted[i].New = append(append([]tuner.Result{}, p.Old[1:]...), p.Old[0])
	}
	return shifted
}

// identical reports whether every pair that has two solutions has the same one.
func identical(all []Pairs) bool {
	for _, p := range all {
		for j, a := range p.Old {
			if b := p.New[j]; solved(a) && solved(b) && a.Value != b.Value {
				return false
			}
		}
	}
	return true
}
