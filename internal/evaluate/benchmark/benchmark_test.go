package benchmark

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"racetune/internal/objective"
	"racetune/internal/run"
)

func experiment(solvers, instances, seeds int, result func(solver, instance, seed int) objective.Result) Experiment {
	e := Experiment{Cutoff: run.Cutoff{Amount: 100, Unit: run.Flips}, Runs: make([][][]objective.Result, solvers)}
	for i := range instances {
		e.Instances = append(e.Instances, Instance{fmt.Sprint("dir/i", i, ".cnf.gz"), fmt.Sprint("g", i/2), fmt.Sprint(i), math.NaN()})
	}
	for s := range solvers {
		e.Solvers = append(e.Solvers, fmt.Sprint("s", s))
		for i := range instances {
			runs := make([]objective.Result, seeds)
			for seed := range runs {
				runs[seed] = result(s, i, seed)
			}
			e.Runs[s] = append(e.Runs[s], runs)
		}
	}
	return e
}

// small has two solvers, three instances and two seeds. A cost of -1 is a crash.
func small() Experiment {
	costs := [][][]float64{{{9, 19}, {4, 4}, {0, 1}}, {{9, 9}, {9, -1}, {1, 1}}}
	return experiment(2, 3, 2, func(s, i, seed int) objective.Result {
		if costs[s][i][seed] < 0 {
			return objective.Result{Status: objective.Crashed}
		}
		return objective.Result{Value: costs[s][i][seed], Effort: float64(10 + 10*s)}
	})
}

func TestFiguresAreThoseCountedByHand(t *testing.T) {
	e := small()
	e.Instances[0].BestKnown = 4
	r := Summarise(e)
	a, b := r.Solvers[0].Total, r.Solvers[1].Total
	for name, pair := range map[string][2]float64{
		"best":        {float64(10*a.Best + b.Best), 31},
		"solved":      {float64(100*b.Solved + 10*b.SolvedRuns + b.Failed), 351},
		"best cost":   {*b.BestCost, 19.0 / 3},
		"mean cost":   {*a.MeanCost, 37.0 / 6},
		"score":       {b.Score, (1 + 1 + 0.5 + 0 + 0.5 + 0.5) / 6},
		"known score": {*b.KnownScore, (0.5 + 0.5 + 0.5 + 0 + 0.5 + 0.5) / 6},
		"time":        {*b.TimeToBest, 20},
		"PAR10":       {*a.PAR, (4*10 + 2*1000) / 6.0},
		"W/T/L":       {float64(100*b.Wins + 10*b.Ties + b.Losses), 102},
		"virtual":     {*r.VirtualBest.Total.MeanCost, 27.0 / 6},
		"group":       {float64(r.Solvers[1].Groups[0].Best), 1},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-12 {
			t.Errorf("%s: got %v, want %v", name, pair[0], pair[1])
		}
	}
	if b.MeanCost != nil || a.Comparison != nil {
		t.Errorf("got %+v and %+v", a, b)
	}
}

func TestATimeIsNoCost(t *testing.T) {
	e := small()
	e.Goal = objective.Runtime
	if c := Summarise(e).Solvers[1].Total; c.Best != 3 || c.Score != 5.0/6 || *c.PAR != (9+9+9+1000+1+1)/6.0 || c.MeanCost != nil {
		t.Errorf("got %+v", c)
	}
}

func TestTheBestEntryIsBold(t *testing.T) {
	text := Summarise(small()).ByInstance(nil).Markdown()
	for _, want := range []string{"| i0 | **9** | 14 | 10.0 | **9** | **9** | 20.0 |", "| i1 | **4** | **4** | 10.0 | 9 | – | 20.0 |", "s1 crashed"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %s in\n%s", want, text)
		}
	}
}

func TestScoreOverTimeFollowsTheRecord(t *testing.T) {
	r := Summarise(experiment(2, 1, 1, func(s, _, _ int) objective.Result {
		return []objective.Result{{Value: 1, Effort: 50, Progress: "10:7 50:1"}, {Value: 3, Effort: 20}}[s]
	}))
	times := []float64{5, 10, 20, 50}
	if got := slices.Concat(r.ScoreOverTime(0, times), r.ScoreOverTime(1, times)); !slices.Equal(got, []float64{0, 0.25, 0.25, 1, 0, 0, 0.5, 0.5}) {
		t.Errorf("got %v", got)
	}
}

// The values are those of p.adjust(c(0.01, 0.04, 0.03, 0.005), "holm") in R.
func TestHolm(t *testing.T) {
	comparisons := []*Comparison{{P: 0.01}, {P: 0.04}, {P: 0.03}, {P: 0.005}}
	correct(slices.Clone(comparisons))
	for i, want := range []float64{0.03, 0.06, 0.06, 0.02} {
		if math.Abs(comparisons[i].P-want) > 1e-12 {
			t.Errorf("got %v, want %v", comparisons[i].P, want)
		}
	}
}

func TestTwelveEqualSolversSeldomDifferAndABetterOneIsFound(t *testing.T) {
	const trials = 200
	random, alarms, found := rand.New(rand.NewPCG(1, 2)), 0, 0
	all := make([]int, 20)
	for i := range all {
		all[i] = i
	}
	for range trials {
		r := &Results{Seeds: 1, Experiment: experiment(13, len(all), 1, func(s, _, _ int) objective.Result {
			return objective.Result{Value: 100 + random.NormFloat64() - 2*float64(s/12)}
		})}
		var comparisons []*Comparison
		for s := 1; s < 13; s++ {
			comparisons = append(comparisons, r.compare(s, all))
		}
		correct(slices.Clone(comparisons))
		if slices.ContainsFunc(comparisons[:11], func(c *Comparison) bool { return c.Significant != "" }) {
			alarms++
		}
		if comparisons[11].Significant == "better" {
			found++
		}
	}
	if alarms > trials*8/100 || found < trials*9/10 {
		t.Errorf("%d false alarms and %d findings in %d", alarms, found, trials)
	}
}
