package forest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"racetune/internal/scenario/features"
	"racetune/tuner/internal/classes/rules"
)

// sample has ten random features, and two choices. The first is better by effect where feature 3 is below a half, and else worse.
type sample struct {
	tests    *rules.Tests
	all      []int
	low      []bool
	losses   [][]float64
	profiles Profiles
}

func drawSample(rng *rand.Rand, instances int, effect float64) sample {
	var s sample
	columns := make([]features.Column, 10)
	for i := range instances {
		for c := range columns {
			columns[c].Numbers = append(columns[c].Numbers, rng.Float64())
		}
		low := columns[3].Numbers[i] < 0.5
		behind := effect + rng.NormFloat64()
		if low {
			behind -= 2 * effect
		}
		s.all, s.low = append(s.all, i), append(s.low, low)
		s.losses, s.profiles = append(s.losses, []float64{max(behind, 0), max(-behind, 0)}), append(s.profiles, []float64{behind, 1})
	}
	s.tests = rules.NewTests(columns, s.all, 32)
	return s
}

func TestForestPredictsInstancesThatHaveNotRun(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	s := drawSample(rng, 300, 1.5)
	for i := 100; i < 300; i++ {
		s.losses[i], s.profiles[i] = nil, nil
	}
	grower := Grower{Tests: s.tests, Profiles: s.profiles, Losses: s.losses, Random: rng, Importance: make([]float64, 10)}
	var trees []Tree
	for range 30 {
		trees = append(trees, grower.Grow(s.all, s.all, 2))
	}
	right := 0
	for i, losses := range Mean(trees)[100:] {
		if (losses[0] < losses[1]) == s.low[100+i] {
			right++
		}
	}
	if right < 180 || floats.MaxIdx(grower.Importance) != 3 {
		t.Errorf("%d of 200 are right, and the importances are %.0f", right, grower.Importance)
	}
}

func TestAChoiceThatHasNotRunIsNeverPreferred(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	s := drawSample(rng, 40, 1)
	for i := range s.losses {
		s.losses[i] = append([]float64{math.NaN()}, s.losses[i]...)
	}
	grower := Grower{Tests: s.tests, Profiles: s.profiles, Losses: s.losses, Random: rng, Importance: make([]float64, 10)}
	for i, losses := range grower.Grow(s.all, s.all, 3) {
		if floats.MinIdx(losses) == 0 || floats.HasNaN(losses) {
			t.Fatalf("instance %d has the losses %v", i, losses)
		}
	}
}

func TestGroupsFollowARealDifference(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	s := drawSample(rng, 100, 2)
	groups := Groups(s.tests, s.profiles, [][]int{s.all}, 2, 10, rng)
	if len(groups) != 2 {
		t.Fatalf("got %d groups", len(groups))
	}
	for _, group := range groups {
		low := len(slices.DeleteFunc(slices.Clone(group), func(i int) bool { return !s.low[i] }))
		if min(low, len(group)-low) > 3 {
			t.Errorf("%d of a group of %d are low", low, len(group))
		}
	}
}

func TestNoiseIsDividedAtMostOneTimeInTen(t *testing.T) {
	const jobs = 200
	rng, divided := rand.New(rand.NewPCG(4, 4)), 0
	for range jobs {
		if s := drawSample(rng, 40, 0); len(Groups(s.tests, s.profiles, [][]int{s.all}, 4, 4, rng)) > 1 {
			divided++
		}
	}
	if divided > jobs/10 {
		t.Errorf("%d of %d samples were divided", divided, jobs)
	}
}
