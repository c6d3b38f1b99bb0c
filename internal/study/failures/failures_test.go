package failures

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"racetune/internal/objective"
	"racetune/space"
)

type draw struct {
	mode     string
	size     int
	instance string
	luck     float64
}

// simulate makes 400 runs of 80 configurations. cause says why a run fails, or "" if it does not.
func simulate(seed uint64, cause func(draw) string) []Run {
	rng := rand.New(rand.NewPCG(seed, 0))
	var runs []Run
	for range 80 {
		d := draw{mode: []string{"a", "b", "c"}[rng.IntN(3)], size: rng.IntN(100)}
		settings := []space.Setting{{Name: "mode", Value: d.mode}, {Name: "heap-size", Value: strconv.Itoa(d.size)}}
		for p := range 10 {
			settings = append(settings, space.Setting{Name: fmt.Sprint("x", p), Value: fmt.Sprint(rng.IntN(2 + 100*(p%2)))})
		}
		for range 5 {
			d.instance, d.luck = fmt.Sprint("i", rng.IntN(20)), rng.Float64()
			run := Run{Settings: settings, Instance: d.instance}
			if run.Note = cause(d); run.Note != "" {
				run.Status = objective.Crashed
			}
			runs = append(runs, run)
		}
	}
	return runs
}

func TestFindsWhatFailuresShare(t *testing.T) {
	runs := simulate(1, func(d draw) string {
		switch {
		case d.mode == "b" && d.size >= 60:
			return "exit code 1\nstandard error:\n  heap \x1b[2J"
		case d.instance == "i7":
			return fmt.Sprintf("it claims cost %d", d.size)
		case d.luck < 0.02:
			return "exit code 2"
		}
		return ""
	})
	groups := Find(runs)
	if len(groups) != 3 {
		t.Fatalf("got %+v", groups)
	}
	var text strings.Builder
	Print(&text, groups, func(run int) string { return "again " + runs[run].Status.String() })
	for _, want := range []string{
		`mode == "b"`, "`heap-size` >= 6", "consider forbidding", "To repeat one:\n    again crashed\n  standard error:\n    heap ?[2J\n",
		`All have the instance "i7"; `, "failed: exit code 2\n  No parameter value",
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("%q is missing from\n%s", want, &text)
		}
	}
	if len(groups[0].Shared) != 2 || len(groups[1].Shared) != 1 {
		t.Errorf("blamed bystanders:\n%s", &text)
	}
}

func TestRandomFailuresAreSeldomBlamedOnAValue(t *testing.T) {
	const studies = 300
	blamed := 0
	for seed := range uint64(studies) {
		rate := []float64{0.005, 0.02, 0.2}[seed%3]
		groups := Find(simulate(seed, func(d draw) string {
			if d.luck < rate {
				return "exit code 1"
			}
			return ""
		}))
		if len(groups) > 1 || len(groups) == 1 && len(groups[0].Shared) > 0 {
			blamed++
		}
	}
	if blamed > 3*falseAlarms*studies {
		t.Errorf("blamed a value in %d of %d studies", blamed, studies)
	}
}

func TestSlowRunsAreNoFailures(t *testing.T) {
	runs := []Run{
		{Result: objective.Result{Status: objective.Timeout}},
		{Result: objective.Result{Status: objective.Capped}},
		{Result: objective.Result{Status: objective.Infeasible, Note: "rejected"}},
		{Result: objective.Result{Status: objective.Timeout, Note: "hung"}},
	}
	if groups := Find(runs); len(groups) != 1 || groups[0].Example != 3 {
		t.Errorf("got %+v", groups)
	}
}

func TestOneCauseWithTwoTriggersIsDivided(t *testing.T) {
	groups := Find(simulate(2, func(d draw) string {
		if d.mode == "c" || d.luck < 0.04 {
			return "killed by SIGSEGV"
		}
		return ""
	}))
	if len(groups) != 2 || groups[0].Rule() != `mode == "c"` || len(groups[1].Shared) > 0 {
		t.Errorf("got %+v", groups)
	}
}

func TestALoneFailureGivesOnlyASuspect(t *testing.T) {
	runs := simulate(3, func(draw) string { return "" })
	runs = append(runs, Run{
		Settings: []space.Setting{{Name: "x1", Value: "0.123"}, {Name: "mode", Value: "rare"}},
		Result:   objective.Result{Status: objective.Crashed},
	})
	if g := Find(runs)[0]; !g.Tentative || !strings.HasPrefix(g.Pattern(), `No run with mode == "rare" succeeded, but`) {
		t.Errorf("got %+v", g)
	}
}
