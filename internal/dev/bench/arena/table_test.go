package main

import (
	"strings"
	"testing"
)

func TestTableComparesWithTheBestPeerOnEachProblem(t *testing.T) {
	s := settings{problems: []string{"a", "b"}, first: 1, last: 2}
	results := func(tuner string, a, b float64) []result {
		return []result{
			{tuner, "a", 1, 100, a - 0.1, 1}, {tuner, "a", 2, 100, a + 0.1, 3}, {tuner, "a", 3, 100, 99, 99},
			{tuner, "b", 1, 100, b, 2}, {tuner, "b", 2, 100, b, 2},
		}
	}
	var out strings.Builder
	printTable(&out, s.problems, summarise(append(results("x", 0.4, 0.9), results("y", 0.8, 0.6)...), s), summarise(results("us", 0.45, 0.05), s))
	for _, want := range []string{
		"| us | 100 | 0.450 ± 0.100 | 0.050 ± 0.000 | 0.50 ± 0.10 | 2.0 |",
		"sums to 1.00", "0.50 of that; at worst +0.050 against the best peer, on a.",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
}
