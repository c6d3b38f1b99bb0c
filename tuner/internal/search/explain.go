package search

import (
	"cmp"
	"math"
	"slices"

	"racetune/space"
)

// An Explanation is what a model of the runs says about the parameters. Its
// losses are relative to one configuration: 0.02 is about 2% worse than that.
type Explanation struct {
	Effects []Effect // of the parameters active in that configuration, the most important first

	surrogate *surrogate
	centre    entry
}

// An Effect shows what happens when one parameter changes and the others stay.
type Effect struct {
	Name       string
	Importance float64 // this curve's share of the variance of all curves
	Curve      []Estimate
}

// An Estimate is the loss at one value of a parameter, with a 95% interval.
type Estimate struct {
	Value           string
	Loss, Low, High float64
}

// Explain fits the surrogate to runs, and describes the surroundings of one configuration.
func Explain(j *Job, runs []Run, around space.Config) *Explanation {
	l := newHistory(j)
	for _, r := range runs {
		l.add(entryOf(r.Config), r)
	}
	e := &Explanation{surrogate: newSurrogate(l, space.Config{}, j.random()), centre: entryOf(around)}
	e.surrogate.catchUp()
	total := 0.0
	for i, p := range j.Space.Params() {
		if around.Active(p.Name) && !p.Fixed() {
			e.Effects = append(e.Effects, e.effect(i, p))
			total += e.Effects[len(e.Effects)-1].Importance
		}
	}
	for i := range e.Effects {
		e.Effects[i].Importance /= max(total, math.SmallestNonzeroFloat64)
	}
	slices.SortStableFunc(e.Effects, func(a, b Effect) int { return cmp.Compare(b.Importance, a.Importance) })
	return e
}

// Predict returns the loss of a configuration of the same space, and its standard error.
func (e *Explanation) Predict(c space.Config) (loss, stderr float64) {
	estimate := e.estimate(c)
	return estimate.Loss, (estimate.High - estimate.Low) / (2 * z95)
}

func (e *Explanation) estimate(c space.Config) Estimate {
	b, x := e.surrogate, c.Unit()
	loss, centre, half := b.model.Mean().At(x), b.model.Mean().At(e.centre.point), z95*b.model.StdErr(x, e.centre.point)
	return Estimate{Loss: b.calibration.of(loss, centre), Low: b.calibration.of(loss-half, centre), High: b.calibration.of(loss+half, centre)}
}

// effect leaves the curve's variance in Importance.
func (e *Explanation) effect(i int, p space.Param) Effect {
	effect, steps := Effect{Name: p.Name}, len(p.Values)
	if p.Numeric() {
		steps = curveSteps
	}
	var sum, squares float64
	for step := range steps {
		x := e.surrogate.wake(e.centre.point)
		if x[i] = (float64(step) + 0.5) / float64(steps); p.Numeric() {
			x[i] = float64(step) / float64(steps-1)
		}
		c, allowed := e.surrogate.Space.FromUnit(x)
		if !allowed || len(effect.Curve) > 0 && effect.Curve[len(effect.Curve)-1].Value == c.Text(p.Name) {
			continue
		}
		estimate := e.estimate(c)
		estimate.Value = c.Text(p.Name)
		effect.Curve = append(effect.Curve, estimate)
		sum, squares = sum+estimate.Loss, squares+estimate.Loss*estimate.Loss
	}
	n := max(float64(len(effect.Curve)), 1)
	effect.Importance = max(squares/n-sum*sum/n/n, 0)
	return effect
}

// wake fills the inactive coordinates of x with the best values known, so that
// another family is shown at its best and not at its defaults.
func (b *surrogate) wake(x []float64) []float64 {
	x = slices.Clone(x)
	for _, optimum := range b.optima {
		fillGaps(x, optimum)
	}
	return x
}
