package objective

import (
	"cmp"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
)

var (
	anyResult = rapid.Custom(func(t *rapid.T) Result {
		return Result{
			Status: rapid.SampledFrom([]Status{OK, OK, OK, Infeasible, Timeout, Crashed}).Draw(t, "status"),
			Value:  float64(rapid.IntRange(0, 9).Draw(t, "value")), Effort: float64(rapid.IntRange(0, 2).Draw(t, "effort")),
		}
	})
	anyObjective = rapid.Custom(func(t *rapid.T) Objective { return Goal(rapid.IntRange(0, 3).Draw(t, "goal")).Under(10, 10) })
)

func TestLosses(t *testing.T) {
	results := []Result{{Value: 3}, {Value: 4}, {Status: Timeout, Value: 10}, {Status: Crashed}}
	for goal, want := range map[Goal][]float64{
		Quality: {0, 0.25, 500.25, 1000.25},
		Mean:    {3, 4, 2004, 4004},
		Score:   {-0.5, -0.4, 0, 1000},
		Runtime: {3, 4, 20, 20},
	} {
		if got := goal.Under(10, 2).Losses(results, 1); !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("%v: got %v, want %v", goal, got, want)
		}
	}
}

// The race reads Losses and the verdict Gains, so they must agree on which of two runs is better.
func TestGainsFollowLosses(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		o, a, b := anyObjective.Draw(t, "objective"), anyResult.Draw(t, "a"), anyResult.Draw(t, "b")
		losses, gain := o.Losses([]Result{a, b}, math.NaN()), o.Gain(a, b, math.NaN())
		if cmp.Compare(gain, 0) != cmp.Compare(losses[1], losses[0]) || gain != -o.Gain(b, a, math.NaN()) {
			t.Fatalf("the losses are %v and the gain %v", losses, gain)
		}
		if o.Goal == Quality && math.Abs(gain-clamp(losses[1]-losses[0])) > 1e-12 {
			t.Fatalf("the losses are %v and the gain %v", losses, gain)
		}
	})
}

func TestARunWithoutAValueLosesToAnyWithOne(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		results := rapid.SliceOfN(anyResult, 2, 6).Draw(t, "results")
		losses := anyObjective.Draw(t, "objective").RaceLosses(results, math.NaN())
		for i, a := range results {
			for j, b := range results {
				if a.Solved() && !b.Solved() && losses[i] >= losses[j] {
					t.Fatalf("%+v loses %v, and %+v %v", a, losses[i], b, losses[j])
				}
			}
		}
	})
}

func TestEffortBreaksTiesAndNothingElse(t *testing.T) {
	losses := Objective{}.RaceLosses([]Result{{Value: 1e6, Effort: 1}, {Value: 1e6, Effort: 2}, {Value: 1e6 + 1}}, math.NaN())
	if losses[0] >= losses[1] || 100*losses[1] >= losses[2] {
		t.Errorf("got %v", losses)
	}
}
