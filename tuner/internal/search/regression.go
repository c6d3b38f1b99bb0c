package search

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/stat"

	"racetune/internal/objective"
	"racetune/tuner/internal/model"
)

// A regression predicts the mean of one measure. Its levels are the values, or their logarithms
// if all are positive, scaled to a common spread and turned so that lower is better.
type regression struct {
	objective.Limit
	model     *model.Model
	log       bool
	scale     float64
	residuals []float64 // of the runs that have the measure, in the order of model.Losses
	atPoints  []float64 // the level at each point of the surrogate's fit
}

func (r *regression) fit(b *surrogate) {
	var data model.Values
	groupOf := map[int]int{}
	for _, g := range b.groups {
		for k, result := range g.results {
			value, ok := b.Objective.Read(result, r.Measure)
			if !ok {
				continue
			}
			if _, known := groupOf[g.instance]; !known {
				groupOf[g.instance], data.Groups = len(data.Groups), append(data.Groups, nil)
			}
			data.Groups[groupOf[g.instance]] = append(data.Groups[groupOf[g.instance]], len(data.Points))
			data.Points, data.Values = append(data.Points, g.entries[k].point), append(data.Values, value)
		}
	}
	fits := 1
	if r.model == nil {
		r.model, r.scale, fits = model.New(model.NewCube(b.Space, b.defaults)), r.Sign(), len(catchUpStrides)
	}
	if len(data.Values) > 1 {
		r.log, r.scale = slices.Min(data.Values) > 0, 1
		r.scale = r.Sign() * model.ValueSpread / cmp.Or(stat.StdDev(r.transformAll(slices.Clone(data.Values)), nil), 1)
		r.residuals = r.transformAll(data.Values)
		for range fits {
			r.model = r.model.FitValues(data)
		}
		for i, level := range r.model.Losses() {
			r.residuals[i] -= level
		}
	}
	r.atPoints = make([]float64, len(b.last.points))
	for i, x := range b.last.points {
		r.atPoints[i] = r.at(x)
	}
}

func (r *regression) at(x model.Point) float64 { return r.model.Mean().At(x) }

func (r *regression) transform(value float64) float64 {
	if r.log {
		value = math.Log(max(value, math.SmallestNonzeroFloat64))
	}
	return r.scale * value
}

func (r *regression) transformAll(values []float64) []float64 {
	for i, value := range values {
		values[i] = r.transform(value)
	}
	return values
}

// value undoes transform. For a level, it gives the mean up to a constant factor or term.
func (r *regression) value(level float64) float64 {
	if r.log {
		return math.Exp(level / r.scale)
	}
	return level / r.scale
}

// calibrated is value by what runs near a level have given, for a measure that levels off where the smooth model cannot.
func (r *regression) calibrated() func(level float64) float64 {
	if r.residuals == nil {
		return r.value
	}
	levels, order := slices.Clone(r.model.Losses()), make([]int, len(r.residuals))
	floats.ArgsortStable(levels, order)
	var knots, values []float64
	for bin := range slices.Chunk(order, max(len(order)/calibrationBins, minHorizon)) {
		var level, value float64
		for _, i := range bin {
			level += r.model.Losses()[i] / float64(len(bin))
			value += r.Sign() * r.value(r.model.Losses()[i]+r.residuals[i]) / float64(len(bin))
		}
		if n := len(knots); n == 0 || level > knots[n-1] && value > values[n-1] {
			knots, values = append(knots, level), append(values, value)
		}
	}
	var curve interp.PiecewiseLinear
	if len(knots) < 2 || curve.Fit(knots, values) != nil {
		return r.value
	}
	return curve.Predict
}

// boundary is the level at which the mean reaches the bound, and the spread of single runs there.
// Both come from the runs nearest to it, since noise differs from place to place.
func (r *regression) boundary() (level, spread float64) {
	if r.residuals == nil {
		return math.Inf(1), 0
	}
	levels := r.model.Losses()
	near := make([]int, len(levels))
	for i := range near {
		near[i] = i
	}
	rough := r.transform(r.Bound) - stat.Mean(r.residuals, nil)
	slices.SortStableFunc(near, func(i, j int) int { return cmp.Compare(math.Abs(levels[i]-rough), math.Abs(levels[j]-rough)) })
	var errors []float64
	for _, i := range near[:max(int(nearShare*float64(len(near))), 2)] {
		errors = append(errors, r.value(r.residuals[i]))
	}
	mean, spread := stat.MeanStdDev(errors, nil)
	if r.log {
		spread /= mean
	}
	return r.transform(r.Bound) - r.transform(mean), math.Abs(r.scale) * spread
}
