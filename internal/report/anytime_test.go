package report

import (
	"fmt"
	"strings"
	"testing"

	"racetune/internal/objective"
)

func TestCrossings(t *testing.T) {
	for ours, want := range map[string]string{
		"1:30%d 100:5%d": "The curves cross: the baseline is ahead first, and the table from about 100 ticks on.",
		"1:5%d 2:4%d":    "wherever they differ, the table is ahead",
		"1:20%d 10:10%d": "Neither",
	} {
		var pairs []objective.Pair
		for i := range 6 {
			run := func(format string) []objective.Result {
				return []objective.Result{{Progress: objective.Progress(fmt.Sprintf(format, i, i))}}
			}
			pairs = append(pairs, objective.Pair{Ours: run(ours), Baseline: run("1:20%d 10:10%d")})
		}
		if got := crossings(momentsOf(pairs, 1000), "ticks"); !strings.Contains(got, want) {
			t.Errorf("%s: %s", ours, got)
		}
	}
}
