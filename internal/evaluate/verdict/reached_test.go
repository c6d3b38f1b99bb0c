package verdict

import (
	"math"
	"testing"

	"racetune/internal/objective"
)

func TestResultsAreInTheFieldsTerms(t *testing.T) {
	type results = []objective.Result
	wrong := objective.Result{Status: objective.Wrong}
	pairs := []objective.Pair{{Ours: results{{Value: 1}, {Value: 3}}, Baseline: results{{Value: 4}, wrong}, BestKnown: math.NaN()}}
	for _, e := range []struct {
		o        objective.Objective
		maximise bool
		want     string
	}{
		{objective.Runtime.Under(5, 0), false, "Its PAR10 is 2 s, against 27 s. It solves 2 of 2 runs, against 1."},
		{objective.Score.Under(5, 0), false, "Its mean score is 0.75, against 0.2. It solves 2 of 2 runs, against 1."},
		{objective.Quality.Under(5, 0), false, "It solves 2 of 2 runs, against 1. Where both do, its mean cost is 1, against 4."},
		{objective.Mean.Under(5, 0), true, "It solves 2 of 2 runs, against 1. Where both do, its mean value is -1, against -4."},
	} {
		if got := Reach(e.o, pairs, "s", e.maximise).Sentence(); got != e.want {
			t.Errorf("got %q, want %q", got, e.want)
		}
	}
	if got := (Reached{Measure: "cost", Ours: 16119.26, Baseline: 16120.5}).Brief()[0]; got != "cost 16119.26 vs 16120.5" {
		t.Error(got)
	}
}

func TestALargeGainInTimeIsAFactor(t *testing.T) {
	for want, v := range map[string]Verdict{
		"12 times faster [8, ∞]":  {Basis: objective.ByTime, Gain: 11.0 / 12, Low: 0.875, High: 1},
		"2 times slower [0.8, 5]": {Basis: objective.ByTime, Gain: -0.5, Low: -0.8, High: 0.2},
		"+10% [+5.0%, +20%]":      {Basis: objective.ByTime, Gain: 0.1, Low: 0.05, High: 0.2},
		"+92% [+90%, +95%]":       {Basis: objective.ByCost, Gain: 0.92, Low: 0.9, High: 0.95},
	} {
		if v.Verdict = Better; v.Interval() != want {
			t.Errorf("got %s, want %s", v.Interval(), want)
		}
	}
}
