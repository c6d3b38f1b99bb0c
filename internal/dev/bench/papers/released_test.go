package main

import (
	"math"
	"testing"
)

func TestJudge(t *testing.T) {
	infeasible := math.Inf(1)
	for _, c := range []struct {
		ours, theirs []float64
		want         string
	}{
		{[]float64{1, 2, 3, 4}, []float64{5, 6, 7, 1e9}, better},
		{[]float64{infeasible, infeasible, infeasible}, []float64{5, 6, 7}, worse},
		{[]float64{1, 3, 5, 7}, []float64{2, 4, 6, 8}, alike},
		{[]float64{8, 8, 8}, []float64{8, 8, 8}, alike},
	} {
		if got := judge(c.ours, c.theirs); got != c.want {
			t.Errorf("%v against %v: %s, want %s", c.ours, c.theirs, got, c.want)
		}
	}
}
