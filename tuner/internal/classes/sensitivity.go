package classes

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"racetune/internal/objective"
	"racetune/racing"
	"racetune/space"
)

// A term is one property of a configuration, such as "the family is ccls" or "p is high".
type term struct{ parameter, level int }

// regression holds the sums from which the slope of a run's rank on one term follows.
type regression struct{ xy, xx float64 }

// sensitivities describes how each instance responds to the parameters, as rows for split.Slopes. It uses
// every run that shares its instance and seed with another, so it costs no runs.
// It reads only ranks, so the scale of an instance's cost cannot show in it.
func (t *searches) sensitivities() [][]float64 {
	params := t.Space.Params()
	units := t.quantiles(params)
	sums := map[term][]regression{}
	for _, block := range t.comparable() {
		results := make([]objective.Result, len(block))
		for place, r := range block {
			results[place] = t.runs[r].Result
		}
		ranks := racing.RanksFunc(results, objective.Compare)
		floats.Scale(1/float64(len(block)), ranks)
		for p, param := range params {
			var values, y []float64
			for place, r := range block {
				if u := units[p][r]; !math.IsNaN(u) {
					values, y = append(values, u), append(y, ranks[place])
				}
			}
			for level, x := range basis(param, values) {
				floats.AddConst(-stat.Mean(x, nil), x)
				key := term{p, level}
				if sums[key] == nil {
					sums[key] = make([]regression, t.Instances)
				}
				sum := &sums[key][t.runs[block[0]].Instance]
				sum.xy, sum.xx = sum.xy+floats.Dot(x, y), sum.xx+floats.Dot(x, x)
			}
		}
	}
	return sensitivityRows(sums, t.Instances)
}

// comparable groups the runs that can be compared, by their places in t.runs.
func (t *searches) comparable() [][]int {
	var blocks [][]int
	places := map[[2]uint64]int{}
	for place, r := range t.runs {
		key := [2]uint64{uint64(r.Instance), r.Seed}
		if t.Deterministic {
			key[1] = 0
		}
		if _, known := places[key]; !known {
			places[key], blocks = len(blocks), append(blocks, nil)
		}
		blocks[places[key]] = append(blocks[places[key]], place)
	}
	return slices.DeleteFunc(blocks, func(block []int) bool { return len(block) < 2 })
}

// quantiles gives each parameter's value in each run, from 0 to 1 or NaN. A number becomes
// its quantile among the values tried, so that the terms are finest where the search looked.
func (t *searches) quantiles(params []space.Param) [][]float64 {
	units := make([][]float64, len(params))
	for _, r := range t.runs {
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

// sensitivityRows keeps the terms that explain most, instance by instance.
func sensitivityRows(sums map[term][]regression, instances int) [][]float64 {
	var terms []term
	explained := map[term]float64{}
	for key, byInstance := range sums {
		terms = append(terms, key)
		for _, sum := range byInstance {
			explained[key] += sum.xy * sum.xy / (sum.xx + 1)
		}
	}
	slices.SortFunc(terms, func(a, b term) int {
		return cmp.Or(cmp.Compare(explained[b], explained[a]), a.parameter-b.parameter, a.level-b.level)
	})
	terms = terms[:min(len(terms), mostTerms)]

	rows := make([][]float64, instances)
	for place, key := range terms {
		for i, sum := range sums[key] {
			if sum.xx == 0 {
				continue
			}
			if rows[i] == nil {
				rows[i] = make([]float64, 2*len(terms))
			}
			rows[i][place], rows[i][len(terms)+place] = sum.xy, sum.xx
		}
	}
	return rows
}
