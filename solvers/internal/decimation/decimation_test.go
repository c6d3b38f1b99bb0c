package decimation

import (
	"slices"
	"testing"

	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
)

func TestUnitsDecide(t *testing.T) {
	for name, c := range map[string]struct {
		formula string
		want    []bool
	}{
		"a hard chain beats soft units":         {"h 1 0\nh -1 2 0\nh -1 -2 3 0\n9 -2 0\n9 -3 0\n", []bool{true, true, true}},
		"soft units propagate":                  {"1 1 0\nh -1 -2 0\n1 2 3 -1 0\n", []bool{true, false, true}},
		"soft weight settles opposed hard ones": {"h 1 0\nh -1 2 0\nh -1 -2 0\n5 2 0\n1 -2 0\n", []bool{true, true}},
	} {
		searchtest.At(t, c.formula, search.Scores, func(s *search.State) {
			d, got := New(s), make([]bool, s.Variables())
			for range 20 {
				d.Start()
				if s.CopyValues(got); !slices.Equal(got, c.want) {
					t.Fatalf("%s: got %v, want %v", name, got, c.want)
				}
			}
		})
	}
}
