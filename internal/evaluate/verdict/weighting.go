package verdict

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"racetune/internal/objective"
)

// weighting describes an objective in which an instance counts by the size of its losses.
// It is zero where all count alike.
type weighting struct {
	// uneven is the share by which Kish's effective number of instances falls short of their number.
	uneven float64
	// timeout is the gain from a timeout of one side, if runs come near the
	// cutoff and too few instances have reached it to show how often they do.
	timeout float64
}

func weigh(o objective.Objective, pairs []objective.Pair) (w weighting) {
	const near = 0.1 // of the cutoff
	if o.Goal == objective.Quality {
		return w
	}
	var longest, sum, squares float64
	n, timedOut := float64(len(pairs)), 0
	for _, p := range pairs {
		results := slices.Concat(p.Ours, p.Baseline)
		losses := o.Losses(results, p.BestKnown)
		size := math.Abs(stat.Mean(losses, nil))
		longest, sum, squares = max(longest, slices.Max(losses)), sum+size, squares+size*size
		if slices.ContainsFunc(results, objective.Result.Stopped) {
			timedOut++
		}
	}
	if squares > 0 && !math.IsInf(sum*sum, 0) {
		w.uneven = max(1-sum*sum/squares/n, 0)
	}
	if o.Cutoff > 0 && longest >= near*o.Cutoff && timedOut < FewestInstances {
		w.timeout = o.Losses([]objective.Result{{Status: objective.Timeout}}, math.NaN())[0] / (sum / n)
	}
	return w
}
