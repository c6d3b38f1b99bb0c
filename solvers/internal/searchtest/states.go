package searchtest

import (
	"context"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/instances"
	"racetune/internal/dev/testenv/property"
	"racetune/solvers/internal/search"
)

// Check calls the property on drawn formulas, from a random assignment that leaves a clause false.
// The run ends after 200 flips.
func Check(t *testing.T, tracking search.Tracking, holds func(*rapid.T, *search.State)) {
	property.Check(t, func(t *rapid.T) {
		limits := search.Limits{Seed: rapid.Uint64().Draw(t, "seed"), Flips: 200}
		search.Run(context.Background(), search.Prepare(Formula(t, 20)), limits, func(s *search.State) {
			s.Track(tracking)
			if s.Randomize(); s.Running() {
				holds(t, s)
			}
		})
	})
}

// At calls the check on a formula in DIMACS text, with every variable false.
func At(t *testing.T, text string, tracking search.Tracking, check func(*search.State)) {
	t.Helper()
	formula, err := instances.Read(strings.NewReader(text), "test")
	if err != nil {
		t.Fatal(err)
	}
	search.Run(context.Background(), search.Prepare(formula), search.Limits{Seed: 1}, func(s *search.State) {
		s.Track(tracking)
		s.Assign(make([]bool, s.Variables()))
		check(s)
	})
}

// Shares checks how often each outcome of a random choice comes up, to within 1% of all draws.
func Shares(t *testing.T, want []float64, draw func() int) {
	t.Helper()
	const draws = 40_000
	got := make([]float64, len(want))
	for range draws {
		got[draw()] += 1.0 / draws
	}
	for i := range want {
		if got[i] < want[i]-0.01 || got[i] > want[i]+0.01 {
			t.Fatalf("the shares are %.3f, want %.3f", got, want)
		}
	}
}
