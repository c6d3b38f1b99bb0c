// Package synthetic writes studies of any size whose truth is known, without
// running a solver, for the report's tests and its benchmark.
package synthetic

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"golang.org/x/sync/errgroup"

	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
	"racetune/internal/scenario"
	"racetune/internal/scenario/features"
	"racetune/internal/study"
	"racetune/internal/table"
	"racetune/internal/table/rule"
	"racetune/space"
	"racetune/tuner"
)

// Study describes a study of two outside programs, "good" and "poor". Their
// parameters are p, which matters, mode, which matters a little, and some that do not.
type Study struct {
	Runs, Instances, Classes int
	IdleParameters           int
	// Text goes into every name, value and message that a user could have written.
	Text string
}

// BestP is the best value of p in a class.
func (s Study) BestP(class int) float64 { return float64(2+class%7) / 10 }

// Excess is the share by which a value of p raises the cost in a class.
func (s Study) Excess(class int, p float64) float64 { return 0.5 * math.Pow(p-s.BestP(class), 2) }

type builder struct {
	Study
	random *rand.Rand
	setup  *study.Setup
	table  *table.Table
	best   []space.Config
	start  space.Config
	events []study.Event
}

// Write creates the study in dir.
func (s Study) Write(dir string) error {
	b := &builder{Study: s, random: rand.New(rand.NewPCG(1, 1)), table: &table.Table{Baseline: "the start" + s.Text}}
	if err := b.describe(); err != nil {
		return err
	}
	runs, err := b.tune()
	if err != nil {
		return err
	}
	b.test()
	text, err := b.table.YAML()
	if err != nil {
		return err
	}
	stored, err := study.Create(dir)
	if err != nil {
		return err
	}
	var appends errgroup.Group
	appends.SetLimit(500) // concurrent appends share a commit
	for _, run := range runs {
		appends.Go(func() error { return stored.Append(run) })
	}
	return errors.Join(appends.Wait(), stored.SaveSetup(b.setup), stored.SaveEvents(b.events), stored.SaveTable(text), stored.Close())
}

func (b *builder) describe() error {
	params := []space.Param{
		{Name: "p", Kind: space.Real, High: 1, Digits: 3, Default: "0.95"},
		{Name: "mode", Kind: space.Categorical, Values: []string{"slow", "quick" + b.Text}, Default: "slow"},
	}
	for i := range b.IdleParameters {
		params = append(params, space.Param{Name: fmt.Sprint("idle", i), Kind: space.Integer, Low: 1, High: 1000, Log: true, Default: "10"})
	}
	own, err := space.New(params)
	if err != nil {
		return err
	}
	joint, err := space.Union(space.Family{Name: "good", Space: own}, space.Family{Name: "poor", Space: own})
	if err != nil {
		return err
	}
	b.start, _ = joint.Default()
	b.setup = &study.Setup{Settings: scenario.Options{Paths: []string{"instances" + b.Text}}, Dir: "/data", Space: joint, Start: [][]space.Setting{b.start.Settings()},
		Stages: []study.Stage{{Racetune: "0.1.0", Budget: scenario.Budget{Runs: b.Runs}, Tuned: true, Tested: true}}}
	for i := range b.Instances {
		class := i % b.Classes
		set := features.Set{{Name: "size" + b.Text, Number: float64(100*class + 10 + b.random.IntN(80))}}
		b.setup.Instances = append(b.setup.Instances,
			study.Instance{Name: fmt.Sprint(b.Text, "instance", i), Digest: strconv.Itoa(i), Features: set, Test: i >= b.training(), Row: class})
	}
	for class := range b.Classes {
		best, err := joint.Parse([]space.Setting{{Name: "good.p", Value: fmt.Sprint(b.BestP(class))}, {Name: "good.mode", Value: "quick" + b.Text}})
		if err != nil {
			return err
		}
		row := table.Row{Name: fmt.Sprint(b.Text, "class ", class), Config: table.ConfigOf(joint, best), Instances: b.training() / b.Classes}
		if class < b.Classes-1 {
			row.When = rule.Of([]features.Condition{{Feature: "size" + b.Text, Op: "<", Number: float64(100*class + 100)}})
		}
		b.best, b.table.Rows = append(b.best, best), append(b.table.Rows, row)
	}
	return nil
}

func (b *builder) training() int { return b.Instances * 7 / 10 }

// tune gives the winner a tenth of the runs, and each other configuration up to five.
func (b *builder) tune() ([]study.Run, error) {
	var runs []study.Run
	for len(runs) < b.Runs {
		class := b.random.IntN(b.Classes)
		config, err := b.setup.Space.Sample(b.random)
		switch draw := b.random.Float64(); {
		case len(runs) == 0:
			config = b.start
		case draw < 0.1:
			config = b.best[class]
		case draw < 0.4:
			config, err = b.best[class].With("good.p", strconv.FormatFloat(b.random.Float64(), 'f', 3, 64))
		}
		if err != nil {
			return nil, err
		}
		count := 1 + b.random.IntN(5)
		for range count {
			instance := b.setup.Instances[class+b.Classes*b.random.IntN(b.training()/b.Classes)]
			runs = append(runs, study.Run{Phase: study.Tuning, Trial: len(runs), Config: config.Settings(),
				Instance: instance.Name, InstanceDigest: instance.Digest, Seed: 1 + b.random.Uint64N(1000), Result: b.run(config, instance)})
		}
		if count == 5 && config.Key() != b.best[class].Key() {
			b.events = append(b.events, study.Event{Kind: tuner.Dropped, Run: len(runs), Class: class, Config: config.Settings(), Evidence: "behind" + b.Text})
		}
	}
	b.table.Runs.Tuning = b.Runs
	return runs[:b.Runs], nil
}

func (b *builder) run(config space.Config, instance study.Instance) objective.Result {
	family, own := config.Split()
	share := 1 + b.Excess(instance.Row, own.Float("p")) + 0.005*b.random.NormFloat64()
	if own.Text("mode") == "slow" {
		share += 0.02
	}
	if family == "poor" {
		if own.Float("p") > 0.9 {
			return objective.Result{Status: objective.Crashed, Note: "exit code 1" + b.Text + "\nout of range" + b.Text}
		}
		share *= 20
	}
	return objective.Result{Value: share * instance.Features[0].Number}
}

func (b *builder) test() {
	byRow := make([][]objective.Pair, b.Classes)
	for i := b.training(); i < b.Instances; i++ {
		in := &b.setup.Instances[i]
		for range 3 {
			in.Ours, in.Baseline = append(in.Ours, b.run(b.best[in.Row], *in)), append(in.Baseline, b.run(b.start, *in))
		}
		byRow[in.Row] = append(byRow[in.Row], objective.Pair{Ours: in.Ours, Baseline: in.Baseline})
	}
	for row := range byRow {
		b.table.Rows[row].Test = verdict.Judge(objective.Objective{}, byRow[row])
	}
	b.table.Test = new(verdict.Judge(objective.Objective{}, slices.Concat(byRow...)))
}
