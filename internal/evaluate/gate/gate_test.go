package gate

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
)

// TestMarginHoldsForAnySizes tries every assignment of signs, so it needs no luck.
func TestMarginHoldsForAnySizes(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		sizes := rapid.SliceOfN(rapid.OneOf(rapid.Just(1.0), rapid.Float64Range(0, 2)), 1, 11).Draw(t, "sizes")
		risk := rapid.SampledFrom([]float64{0.1, 0.03, 0.006}).Draw(t, "risk")
		alarms, losses := 0.0, make([]float64, len(sizes))
		for signs := range 1 << len(sizes) {
			for i, size := range sizes {
				losses[i] = size * float64(1-2*(signs>>i&1))
			}
			alarms += float64(count(stat.Mean(losses, nil)-margin(losses, risk) > 1e-12))
		}
		if rate := alarms / math.Exp2(float64(len(sizes))); rate > risk {
			t.Fatalf("alarms in %v of all cases", rate)
		}
	})
}

func TestSignTestMatchesR(t *testing.T) {
	// binom.test(15, 20, alternative = "greater")$p.value
	if p := signTest(15, 5); math.Abs(p-0.02069473) > 1e-8 {
		t.Errorf("got %v", p)
	}
}

// pairsOf reads instances written as "old results / new results".
func pairsOf(t *testing.T, instances ...string) (all []Instance) {
	for _, text := range instances {
		var sides [2][]objective.Result
		for side, words := range strings.Split(text, "/") {
			for word := range strings.FieldsSeq(words) {
				var r objective.Result
				if r.Status.UnmarshalText([]byte(word)) != nil {
					if n, _ := fmt.Sscanf(word, "%g@%g", &r.Value, &r.Effort); n == 0 {
						t.Fatalf("bad result %q", word)
					}
				}
				sides[side] = append(sides[side], r)
			}
		}
		all = append(all, Instance{Name: "i", Pair: objective.Pair{Baseline: sides[0], Ours: sides[1]}})
	}
	return all
}

func TestFailures(t *testing.T) {
	many := func(n int, instance string) []string { return slices.Repeat([]string{instance}, n) }
	for _, c := range []struct {
		why       string
		instances []string
		want      string
	}{
		{"one new crash", []string{"1 2 / 2 crashed"}, "crashes"},
		{"one more crash", []string{"crashed 2 / crashed crashed"}, "crashes"},
		{"a crash that moves", []string{"crashed 2 / 1 crashed"}, ""},
		{"many more crashes", append(many(20, "1 2 / 1 crashed"), "crashed 2 / 1 2"), "crashes"},
		{"one wrong answer", []string{"1 2 / 1 wrong"}, "wrong answers"},
		{"a whole instance lost", []string{"1 2 / infeasible infeasible"}, "lost feasibility"},
		{"a hang", []string{"1 2 / timeout timeout"}, "lost feasibility"},
		{"one run lost with other random numbers", append(many(30, "1 2 / 2 1"), "1 2 / 1 infeasible"), ""},
		{"one run lost with the same", append(many(30, "1 2 / 1 2"), "1 2 / 1 infeasible"), "lost feasibility"},
		{"one instance lost and one won", []string{
			strings.Repeat("1 ", 8) + "/" + strings.Repeat(" infeasible", 8), strings.Repeat("infeasible ", 8) + "/" + strings.Repeat(" 1", 8),
		}, "lost feasibility"},
		{"a crash mended", []string{"crashed crashed / infeasible infeasible"}, ""},
	} {
		j, got := Gate{Rows: []string{"a"}}.Judge(pairsOf(t, c.instances...)), ""
		if len(j.Failures) > 0 {
			got = j.Failures[0].Kind
		}
		if got != c.want || (j.Verdict == verdict.Worse) != (c.want != "") {
			t.Errorf("%s: got %+v", c.why, j)
		}
	}
}

func TestVerdicts(t *testing.T) {
	par10 := objective.Objective{Goal: objective.Runtime, Cutoff: 2, Penalty: 10}
	for _, c := range []struct {
		objective objective.Objective
		instance  string
		copies    int
		want      verdict.Outcome
	}{
		{objective.Objective{}, "100 / 200", 5, verdict.Inconclusive},
		{objective.Objective{}, "1000 / 1004", 20, Tolerated},
		{objective.Objective{}, "1000 1004 / 1004 1000", 20, verdict.Same},
		{objective.Objective{}, "5 crashed / 5 crashed", 20, verdict.Inconclusive},
		{objective.Objective{}, "1000 / 1006", 20, verdict.Worse},
		{objective.Objective{}, "-1000 / -990", 20, verdict.Worse},
		{objective.Objective{}, "0 / 1", 20, verdict.Worse},
		{objective.Objective{}, "1 / 0", 20, verdict.Better},
		{objective.Objective{}, "90 110 / 110 90", 20, verdict.Inconclusive},
		{objective.Objective{}, "7@100 / 7@200", 20, verdict.Worse},
		{objective.Objective{}, "7@100 / 7@103", 20, Tolerated},
		{objective.Objective{}, "1 100 / 1.1 99", 200, verdict.Worse},
		{objective.Objective{Goal: objective.Mean}, "1 100 / 1.1 99", 200, verdict.Better},
		{par10, "1.9 1 / timeout 0.1", 40, verdict.Worse},
	} {
		gate := Gate{Objective: c.objective, Tolerance: DefaultTolerance, Rows: []string{"a"}, Effort: true}
		if j := gate.Judge(pairsOf(t, slices.Repeat([]string{c.instance}, c.copies)...)); j.Verdict != c.want || len(j.Failures) > 0 {
			t.Errorf("%v, %d times %s: got %+v, want %s", c.objective.Goal, c.copies, c.instance, j, c.want)
		}
	}
}

func TestFewInstancesCannotMakeATableStale(t *testing.T) {
	won, lost := strings.Repeat("100 ", 50)+"/"+strings.Repeat(" 80", 50), strings.Repeat("100 ", 50)+"/"+strings.Repeat(" 101", 50)
	gate := Gate{Tolerance: DefaultTolerance, Rows: []string{"a"}}
	if stale, gains := gate.Stale(pairsOf(t, won, lost, lost)); stale {
		t.Errorf("many seeds on one instance were enough: %+v", gains)
	}
	if stale, gains := gate.Stale(pairsOf(t, slices.Repeat([]string{"infeasible infeasible / 5 6"}, 8)...)); !stale {
		t.Errorf("feasibility did not count: %+v", gains)
	}
}
