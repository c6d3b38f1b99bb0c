package walksat

import (
	"fmt"
	"testing"

	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
)

func TestPick(t *testing.T) {
	for text, want := range map[string][]float64{
		"1 1 2 3 0  1 -1 0  1 -2 0  5 -3 0": {0.45, 0.45, 0.1}, // the least break, or noise
		"1 1 2 3 0  1 -1 0":                 {0, 0.5, 0.5},     // no noise when a flip is free
	} {
		searchtest.At(t, text, search.Breaks, func(s *search.State) {
			w := NewWalker(s, 0.3)
			searchtest.Shares(t, want, func() int { return int(w.Pick(s.RandomFalse())) })
		})
	}
}

func TestClausesAreDrawnByWeight(t *testing.T) {
	// One copy is drawn from by a scan and twenty by rejection. The hard clause weighs 1 more than the rest.
	for _, copies := range []int{1, 20} {
		text := "h 3 0\n"
		for range copies {
			text += "1 1 0  3 2 0\n"
		}
		total := float64(8*copies + 1)
		want := []float64{float64(copies) / total, float64(3*copies) / total, float64(4*copies+1) / total}
		t.Run(fmt.Sprint(copies), func(t *testing.T) {
			searchtest.At(t, text, search.Breaks, func(s *search.State) {
				l := newLottery(s)
				searchtest.Shares(t, want, func() int { return int(s.Literals(l.draw(s))[0].Var()) })
			})
		})
	}
}
