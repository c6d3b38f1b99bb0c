package objective

import (
	"math"
	"slices"
)

// An Envelope says when to stop a run early: at the first of its points at whose effort the run
// has not reached the value. It is text like Progress, and "" stops no run.
type Envelope string

// NewEnvelope takes points in the order of their effort. A value of -Inf stops every run.
func NewEnvelope(points []Point) Envelope { return Envelope(pointsText(points)) }

// Points returns what NewEnvelope took.
func (e Envelope) Points() []Point { return Progress(e).Points() }

// CutShort is the result of a run that its envelope stopped at some effort. Later points do not count.
func CutShort(points []Point, effort float64) Result {
	points = slices.DeleteFunc(slices.Clone(points), func(p Point) bool { return p.Effort > effort })
	r := Result{Status: Capped, Effort: effort, Progress: NewProgress(points)}
	r.Value, _ = r.Progress.At(effort)
	return r
}

// StoppedEarly reports whether an envelope ended a run. Its Effort is then where it was stopped, and
// its Value only what it had reached.
func (o Objective) StoppedEarly(r Result) bool { return r.Status == Capped && o.Goal != Runtime }

// projected gives each run that was stopped early the value that it would have ended with, had it
// stayed as far behind the best finished run. If none has finished, all count as at the first stop.
func (o Objective) projected(results []Result) []Result {
	if !slices.ContainsFunc(results, o.StoppedEarly) {
		return results
	}
	best, first := Result{Status: Crashed}, math.Inf(1)
	for _, r := range results {
		if o.StoppedEarly(r) {
			first = min(first, r.Effort)
		} else if r.Solved() && Compare(r, best) < 0 {
			best = r
		}
	}
	results = slices.Clone(results)
	for i, r := range results {
		if !o.StoppedEarly(r) {
			continue
		}
		effort := r.Effort
		if !best.Solved() {
			effort = first
		}
		value, found := r.Progress.At(effort)
		if ahead, known := best.Progress.At(effort); known {
			value = min(best.Value+value-ahead, r.Value)
		}
		if results[i] = (Result{Value: value, Effort: r.Effort}); !found {
			results[i].Status = Infeasible
		}
	}
	return results
}

// Area is the value of a run for the anytime objective: the one cost that, held for all of the given
// effort, has the same mean anytime score as the run. Time without a solution scores nothing, so a
// poor first solution cannot outweigh the rest of the run. It is false if there never was a score.
func (p Progress) Area(effort float64) (float64, bool) {
	mean, until := 0.0, effort
	for _, point := range slices.Backward(p.Points()) {
		if point.Effort >= until {
			continue
		}
		worth := 1 - point.Value // which continues 1/(1+cost) smoothly below zero
		if point.Value > 0 {
			worth = 1 / (1 + point.Value)
		}
		mean, until = mean+worth*((until-point.Effort)/effort), point.Effort
	}
	if mean >= 1 {
		return 1 - mean, true
	}
	return 1/mean - 1, mean > 0
}
