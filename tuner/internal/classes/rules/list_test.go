package rules

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"racetune/internal/scenario/features"
)

func uniformColumns(rng *rand.Rand, count, instances int) (columns []features.Column, all []int) {
	columns = make([]features.Column, count)
	for i := range instances {
		for c := range columns {
			columns[c].Name, columns[c].Numbers = fmt.Sprint("f", c), append(columns[c].Numbers, 100*rng.Float64())
		}
		all = append(all, i)
	}
	return columns, all
}

// No single threshold gains anything here, so a greedy tree would not begin.
func TestFitFindsARuleWhoseConditionsPayOnlyTogether(t *testing.T) {
	columns, all := uniformColumns(rand.New(rand.NewPCG(1, 1)), 4, 400)
	losses := make([][]float64, len(all))
	for i := range losses {
		if losses[i] = []float64{0, 3}; columns[1].Numbers[i] < 50 && columns[2].Numbers[i] >= 50 {
			losses[i] = []float64{1, 0}
		}
	}
	tests := NewTests(columns, all, 48)
	path := tests.Fit(all, losses, 2, true)
	written := tests.Write(path[len(path)-1], all, losses)
	lost := 0.0
	for _, w := range written {
		for _, i := range w.Instances {
			lost += losses[i][w.Choice]
		}
	}
	if len(written) != 2 || len(written[0].When) != 2 || lost > 3 {
		t.Fatalf("%v loses %v", written[0].When, lost)
	}
	for at, c := range written[0].When {
		if span := written[0].Thresholds[at]; math.Abs(c.Number-50) > 1 || c.Number < span[0] || c.Number > span[1] {
			t.Errorf("%v has the range %v", c, span)
		}
	}
}

func TestOfTwoFeaturesThatDoAlikeTheKindIsTaken(t *testing.T) {
	columns, all := uniformColumns(rand.New(rand.NewPCG(2, 2)), 1, 60)
	kind, losses := features.Column{Name: "k"}, make([][]float64, len(all))
	for i, x := range columns[0].Numbers {
		high := math.Floor(x / 50)
		kind.Numbers, losses[i] = append(kind.Numbers, 2+high), []float64{high, 1 - high}
	}
	tests := NewTests(append(columns, kind), all, 64)
	if when := tests.Write(tests.Fit(all, losses, 2, true)[1], all, losses)[0].When; len(when) != 1 || when[0].Feature != "k" || when[0].Op != "==" {
		t.Error(when)
	}
}

func TestWrittenRulesPlaceEachInstanceAsTheyRead(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for job := range 60 {
		columns, all := uniformColumns(rng, 1+rng.IntN(4), 1+rng.IntN(60))
		losses, choices, maxRows := make([][]float64, len(all)), 1+rng.IntN(4), 1+rng.IntN(5)
		for i := range losses {
			for range choices {
				losses[i] = append(losses[i], rng.ExpFloat64())
			}
			if rng.IntN(5) == 0 {
				columns[0].Numbers[i] = math.NaN()
			}
		}
		tests := NewTests(columns, all, 2+rng.IntN(30))
		path := tests.Fit(all, losses, maxRows, job%2 == 0)
		written := tests.Write(path[len(path)-1], all, losses)
		if len(written) > maxRows || slices.ContainsFunc(written, func(w Written) bool { return len(w.When) > maxConditions }) {
			t.Fatalf("job %d: %v is too long for %d rows", job, written, maxRows)
		}
		for _, i := range all {
			first := slices.IndexFunc(written, func(w Written) bool {
				return !slices.ContainsFunc(w.When, func(c features.Condition) bool {
					value, known := columns[c.Feature[1]-'0'].At(i)
					return !known || !c.Holds(value)
				})
			})
			if !slices.Contains(written[first].Instances, i) {
				t.Fatalf("job %d: instance %d meets rule %d of %v", job, i, first, written)
			}
		}
	}
}
