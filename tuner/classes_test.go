package tuner_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"racetune/space"
	"racetune/tuner"
)

// plantedTable is a problem in which the best x depends on the instance's features.
type plantedTable struct {
	size  []float64
	shape []string
	best  func(size float64, shape string) float64
	noise float64
}

func threeRows(size float64, shape string) float64 {
	switch {
	case size >= 500:
		return 0.1
	case shape == "ring":
		return 0.5
	}
	return 0.9
}

func oneRow(float64, string) float64 { return 0.3 }

func plantTable(instances int, best func(float64, string) float64) plantedTable {
	p, rng := plantedTable{best: best, noise: 0.05}, rand.New(rand.NewPCG(7, 7))
	for range instances {
		p.size = append(p.size, math.Round(20*math.Pow(200, rng.Float64())))
		p.shape = append(p.shape, []string{"ring", "grid"}[rng.IntN(2)])
	}
	return p
}

func (p plantedTable) Run(_ context.Context, trial tuner.Trial) (tuner.Result, error) {
	i, x := trial.Instance, trial.Config.Float("x")
	noise := rand.New(rand.NewPCG(trial.Seed+uint64(i)<<32, math.Float64bits(x))).NormFloat64()
	return tuner.Result{Value: p.size[i] * (1 + math.Abs(x-p.best(p.size[i], p.shape[i])) + p.noise*noise)}, nil
}

func (p plantedTable) options(t testing.TB, budget int, seed uint64) tuner.Options {
	s, err := space.New([]space.Param{{Name: "x", Kind: space.Real, High: 1, Default: "0.7", Digits: 3}})
	if err != nil {
		t.Fatal(err)
	}
	return tuner.Options{Space: s, Instances: len(p.size), Budget: budget, Seed: seed,
		Features: []tuner.Feature{{Name: "size", Numbers: p.size}, {Name: "shape", Texts: p.shape}}}
}

func (p plantedTable) tune(t testing.TB, options tuner.Options, workers int) (*tuner.Tuner, []tuner.Run) {
	core, err := tuner.New(options)
	if err != nil {
		t.Fatal(err)
	}
	var runs []tuner.Run
	if err := tuner.Drive(context.Background(), core, p, workers, func(run tuner.Run) error {
		runs = append(runs, run)
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return core, runs
}

// wellServed is the share of instances whose row has an x near their best.
func (p plantedTable) wellServed(rows []tuner.Row) float64 {
	var served float64
	for _, row := range rows {
		for _, i := range row.Instances {
			if math.Abs(row.Best.Config.Float("x")-p.best(p.size[i], p.shape[i])) <= 0.1 {
				served++
			}
		}
	}
	return served / float64(len(p.size))
}

func describeRows(rows []tuner.Row) (text string) {
	for _, row := range rows {
		text += fmt.Sprintf("%v: %v (%d instances); ", row.When, row.Best.Config, len(row.Instances))
	}
	return text
}

func TestClassesAreLearned(t *testing.T) {
	for _, deterministic := range []bool{false, true} {
		p := plantTable(120, threeRows)
		options := p.options(t, 1500, 1)
		if options.Deterministic = deterministic; deterministic {
			p.noise = 0
		}
		splits := 0
		options.OnEvent = func(e tuner.Event) {
			if e.Kind == tuner.Split {
				splits++
			}
		}
		core, _ := p.tune(t, options, 1)
		if rows := core.Rows(); len(rows) != 3 || p.wellServed(rows) < 0.9 || splits != 3 {
			t.Errorf("deterministic %v: %d split events and %s", deterministic, splits, describeRows(rows))
		}
		if x := core.Single().Config.Float("x"); x > 0.7 {
			t.Errorf("the best single row has x = %v, far from most instances' best", x)
		}
	}
}

func TestAScaleOfTheCostIsNoReasonToSplit(t *testing.T) {
	p := plantTable(60, oneRow)
	for seed := range uint64(4) {
		options := p.options(t, 500, seed)
		options.Objective.Goal = tuner.Goal(seed % 3)
		core, _ := p.tune(t, options, 1)
		if rows := core.Rows(); len(rows) != 1 || p.wellServed(rows) < 1 {
			t.Errorf("seed %d: %s", seed, describeRows(rows))
		}
	}
}

func TestMaxRowsIsKept(t *testing.T) {
	p := plantTable(80, threeRows)
	options := p.options(t, 1000, 2)
	options.MaxRows = 2
	if core, _ := p.tune(t, options, 1); len(core.Rows()) != 2 {
		t.Error(describeRows(core.Rows()))
	}
}

func TestFixedClassesAreTunedFromOneBudget(t *testing.T) {
	p := plantTable(30, threeRows)
	options := p.options(t, 600, 3)
	options.Features = nil
	for i := range p.size {
		options.Classes = append(options.Classes, int(10*threeRows(p.size[i], p.shape[i])))
	}
	core, _ := p.tune(t, options, 1)
	if rows := core.Rows(); len(rows) != 3 || rows[1].Class != 5 || p.wellServed(rows) < 1 {
		t.Error(describeRows(rows))
	}
}

func TestLearnedTableIsTheSameOnAnyNumberOfWorkers(t *testing.T) {
	p := plantTable(50, threeRows)
	one, _ := p.tune(t, p.options(t, 600, 4), 1)
	many, _ := p.tune(t, p.options(t, 600, 4), 8)
	if a, b := describeRows(one.Rows()), describeRows(many.Rows()); a != b || len(one.Rows()) < 2 {
		t.Errorf("one worker: %s\neight: %s", a, b)
	}
}

func TestClassesKeepAnyBudgetAndPlaceEveryInstance(t *testing.T) {
	if testing.Short() {
		t.Skip("many whole jobs")
	}
	rng := rand.New(rand.NewPCG(8, 8))
	for job := range 40 {
		p := plantTable(1+rng.IntN(30), threeRows)
		options := p.options(t, 1+rng.IntN(10+6*job), uint64(job))
		options.Window, options.Deterministic, options.Strategy = rng.IntN(2)*rng.IntN(100), job%5 == 0, tuner.Strategy(job%3)
		if job%2 == 1 {
			for range p.size {
				options.Classes = append(options.Classes, rng.IntN(4))
			}
		}
		core, runs := p.tune(t, options, 1)
		if len(runs) > options.Budget || len(runs) < options.Budget && !options.Deterministic {
			t.Errorf("job %d: %d runs of a budget of %d", job, len(runs), options.Budget)
		}
		var placed []int
		for _, row := range core.Rows() {
			placed = append(placed, row.Instances...)
		}
		slices.Sort(placed)
		if len(placed) != len(p.size) || len(slices.Compact(placed)) != len(p.size) {
			t.Errorf("job %d: %s for %d instances", job, describeRows(core.Rows()), len(p.size))
		}
	}
}

func TestALaterJobGoesOnFromTheClasses(t *testing.T) {
	p := plantTable(80, threeRows)
	first, runs := p.tune(t, p.options(t, 1000, 2), 1)
	for _, budget := range []int{1, 30, 1200} {
		options := p.options(t, budget, 5)
		options.Prior, options.Incumbent = runs, first.Rows()
		if before := start(t, options).Rows(); describeRows(before) != describeRows(first.Rows()) {
			t.Errorf("before the first of %d runs: %s", budget, describeRows(before))
		}
		if later, _ := p.tune(t, options, 1); len(later.Rows()) != 3 || p.wellServed(later.Rows()) < 0.9 {
			t.Errorf("after %d more runs: %s", budget, describeRows(later.Rows()))
		}
	}
}

// The baseline is the best table, and the runs are too noisy to find its classes anew.
func TestABaselineOfSeveralRowsIsNotGivenUpWithoutEvidence(t *testing.T) {
	p := plantTable(60, threeRows)
	p.noise = 0.5
	served := meanOverSeeds(t, func(seed uint64) float64 {
		options := p.options(t, 200, seed)
		for i := range p.size {
			c, _ := options.Space.Parse([]space.Setting{{Name: "x", Value: fmt.Sprint(p.best(p.size[i], p.shape[i]))}})
			options.Baseline = append(options.Baseline, c)
		}
		core, _ := p.tune(t, options, 1)
		return p.wellServed(core.Rows())
	})
	if served < 0.8 {
		t.Errorf("%.0f%% of the instances kept a good configuration", 100*served)
	}
}

// BenchmarkLearning shows how the tuner's own time grows with instances, features and runs.
func BenchmarkLearning(b *testing.B) {
	for _, size := range []struct{ instances, features, runs int }{{250, 25, 1000}, {1000, 25, 1000}, {250, 100, 1000}, {250, 25, 4000}} {
		b.Run(fmt.Sprintf("%+v", size), func(b *testing.B) {
			p := plantTable(size.instances, threeRows)
			options, rng := p.options(b, size.runs, 1), rand.New(rand.NewPCG(9, 9))
			for len(options.Features) < size.features {
				noise := tuner.Feature{Name: fmt.Sprint(len(options.Features))}
				for range size.instances {
					noise.Numbers = append(noise.Numbers, rng.Float64())
				}
				options.Features = append(options.Features, noise)
			}
			for b.Loop() {
				p.tune(b, options, 1)
			}
		})
	}
}
