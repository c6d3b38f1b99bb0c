package classes

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"racetune/internal/objective"
	"racetune/racing"
	"racetune/space"
	"racetune/tuner/internal/classes/forest"
)

// A term is one property of a configuration, such as "the family is ccls" or "p is high".
type term struct{ parameter, level int }

// quantiles gives each parameter's value in each run, from 0 to 1 or NaN. A number becomes
// its quantile among the values tried, so that the terms are finest where the search looked.
func (e *evidence) quantiles(params []space.Param) [][]float64 {
	units := make([][]float64, len(params))
	for _, r := range e.runs {
		for p, u := range r.Config.Unit() {
			units[p] = append(units[p], u)
		}
	}
	for p, param := range params {
		if param.Kind == space.Categorical {
			continue
		}
		ranks := racing.Ranks(slices.DeleteFunc(slices.Clone(units[p]), math.IsNaN))
		active := float64(len(ranks))
		for r, u := range units[p] {
			if !math.IsNaN(u) {
				units[p][r], ranks = (ranks[0]-0.5)/active, ranks[1:]
			}
		}
	}
	return units
}

// basis spreads values over a parameter's levels: its choices, or the two nearest knots.
func basis(param space.Param, values []float64) map[int][]float64 {
	if len(values) < 2 {
		return nil
	}
	levels := map[int][]float64{}
	set := func(level, place int, x float64) {
		if levels[level] == nil {
			levels[level] = make([]float64, len(values))
		}
		levels[level][place] = x
	}
	for place, u := range values {
		if param.Kind == space.Categorical {
			set(int(u*float64(len(param.Values))), place, 1)
			continue
		}
		below, beyond := math.Modf(u * (knots - 1))
		set(int(below), place, 1-beyond)
		set(int(below)+1, place, beyond)
	}
	return levels
}

// regression holds the sums from which the slope of a run's result on one term follows.
type regression struct{ xy, xx float64 }

// parameterProfiles describes how each instance responds to the parameters. It uses every run that shares
// its block with another, and reads only ranks, so the scale of an instance's cost cannot show in it.
func (e *evidence) parameterProfiles() forest.Profiles {
	params := e.Space.Params()
	units := e.quantiles(params)
	sums := map[term][]regression{}
	for _, block := range e.blocks {
		ranks := racing.RanksFunc(e.results(block), objective.Compare)
		floats.Scale(1/float64(len(block)), ranks)
		for p, param := range params {
			var values, y []float64
			for at, place := range block {
				if u := units[p][place]; !math.IsNaN(u) {
					values, y = append(values, u), append(y, ranks[at])
				}
			}
			for level, x := range basis(param, values) {
				floats.AddConst(-stat.Mean(x, nil), x)
				key := term{p, level}
				if sums[key] == nil {
					sums[key] = make([]regression, e.Instances)
				}
				sum := &sums[key][e.runs[block[0]].Instance]
				sum.xy, sum.xx = sum.xy+floats.Dot(x, y), sum.xx+floats.Dot(x, x)
			}
		}
	}
	return strongestTerms(sums, e.Instances)
}

// strongestTerms keeps the terms that explain most, instance by instance.
func strongestTerms(sums map[term][]regression, instances int) forest.Profiles {
	explained := map[term]float64{}
	for key, byInstance := range sums {
		for _, sum := range byInstance {
			explained[key] += sum.xy * sum.xy / (sum.xx + 1)
		}
	}
	terms := slices.SortedFunc(maps.Keys(explained), func(a, b term) int {
		return cmp.Or(cmp.Compare(explained[b], explained[a]), a.parameter-b.parameter, a.level-b.level)
	})
	terms = terms[:min(len(terms), maxTerms)]
	profiles := make(forest.Profiles, instances)
	for place, key := range terms {
		for i, sum := range sums[key] {
			if sum.xx == 0 {
				continue
			}
			if profiles[i] == nil {
				profiles[i] = make([]float64, 2*len(terms))
			}
			profiles[i][place], profiles[i][len(terms)+place] = sum.xy, sum.xx
		}
	}
	return profiles
}

// profiles describes each instance by its regrets, on a logarithmic scale: one timeout
// must not decide a tree, yet a large loss says more than a small one.
func (m *matrix) profiles() forest.Profiles {
	positive := slices.DeleteFunc(slices.Concat(m.regrets...), func(r float64) bool { return !(r > 0) })
	slices.Sort(positive)
	profiles, terms := make(forest.Profiles, len(m.regrets)), len(m.configs)
	for i, row := range m.regrets {
		if row == nil {
			continue
		}
		y, x := make([]float64, terms), make([]float64, terms)
		for k, regret := range row {
			if x[k] = float64(m.runs[i][k]); regret > 0 {
				y[k] = math.Log1p(regret / positive[int(smallRegret*float64(len(positive)))])
			}
		}
		floats.AddConst(-stat.Mean(y, x), y)
		profiles[i] = append(floats.MulTo(y, y, x), x...)
	}
	return profiles
}

// joined lays two sets of terms side by side, each scaled to the same sum of squares.
func joined(a, b forest.Profiles) forest.Profiles {
	aTerms, aScale := measure(a)
	bTerms, bScale := measure(b)
	both := make(forest.Profiles, len(a))
	for i := range both {
		if a[i] == nil && b[i] == nil {
			continue
		}
		both[i] = make([]float64, 2*(aTerms+bTerms))
		xy, xx := both[i][:aTerms+bTerms], both[i][aTerms+bTerms:]
		if a[i] != nil {
			floats.ScaleTo(xy[:aTerms], aScale, a[i][:aTerms])
			copy(xx, a[i][aTerms:])
		}
		if b[i] != nil {
			floats.ScaleTo(xy[aTerms:], bScale, b[i][:bTerms])
			copy(xx[aTerms:], b[i][bTerms:])
		}
	}
	return both
}

// measure returns the number of terms, and the factor that makes their sum of squares 1 for each instance.
func measure(profiles forest.Profiles) (terms int, scale float64) {
	squares, n := 0.0, 0.0
	for _, row := range profiles {
		if row == nil {
			continue
		}
		terms, n = len(row)/2, n+1
		for t, xx := range row[terms:] {
			if xx > 0 {
				squares += row[t] * row[t] / xx
			}
		}
	}
	return terms, math.Sqrt(n / cmp.Or(squares, 1))
}
