package check

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"racetune/internal/evaluate"
	"racetune/internal/evaluate/gate"
	"racetune/internal/run"
	"racetune/internal/scenario"
	"racetune/internal/study"
	"racetune/internal/table"
	"racetune/internal/tune"
)

const (
	// A brief tuning needs few instances, and the verdict many.
	staleHoldout = 0.5
	stalePairs   = 200
)

// Staleness says whether a brief tuning from the table beat it on held-out instances.
type Staleness struct {
	Stale bool `json:"stale"`
	// Gains are those of the retuned table, on all rows and then on each. There are none without held-out instances.
	Gains []gate.Gain `json:"gains"`
	// Training counts the held-out instances on which the committed table was tuned.
	Training int        `json:"training,omitempty"`
	Runs     table.Runs `json:"runs"`
	Proposal string     `json:"proposal,omitempty"` // the file of the retuned table, if it won
	Diff     []string   `json:"diff,omitempty"`
}

// retune tunes the table's rows from its own values, in a study that is thrown away.
func (s *session) retune(ctx context.Context) (_ *Staleness, err error) {
	dir, err := os.MkdirTemp("", "racetune-check-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	// A copy, because a study's folder would bring along its runs of the old solver.
	start := filepath.Join(dir, "committed.yaml")
	if s.table.TrainedOn, err = evaluate.Training(s.table, s.console.Notef); err != nil {
		return nil, err
	}
	if err := s.table.Save(start); err != nil {
		return nil, err
	}
	s.console.Notef("Retuning from a copy of the table, in a temporary study.")
	options := s.retuneOptions(start)
	options.Out = filepath.Join(dir, "study")
	outcome, err := tune.Tune(ctx, tune.Request{Options: options, NoReport: true}, s.console)
	if err != nil {
		return nil, err
	}
	if outcome.Interrupted {
		return nil, ctx.Err()
	}
	all, err := s.heldOut(outcome.Dir)
	if err != nil {
		return nil, err
	}
	proposed := outcome.Table
	result := &Staleness{Runs: proposed.Runs, Gains: []gate.Gain{}}
	if len(all) > 0 {
		result.Stale, result.Gains = s.newGate().Stale(all)
		result.Training = proposed.Test.Training
	}
	if !result.Stale {
		return result, nil
	}
	proposed.Baseline = "the committed table, " + s.request.Table
	result.Proposal, result.Diff = s.request.Proposal, table.Diff(s.table, proposed)
	return result, proposed.Save(result.Proposal)
}

func (s *session) retuneOptions(start string) scenario.Options {
	o := s.request.Options
	o.Start, o.Classes, o.Budget = start, start, scenario.Budget{Runs: s.request.Retune}
	o.Seed = scenario.Seed{Given: true, Value: run.Seed("retune", s.Options.Seed.String())}
	heldOut := len(s.TestOrAll())
	if heldOut == len(s.Instances) {
		o.Holdout, heldOut = scenario.Holdout{Given: true, Share: staleHoldout}, max(heldOut/2, 1)
	}
	o.TestSeeds = min(max(stalePairs/heldOut, 3), 20)
	if len(o.Families) > 0 {
		return o
	}
	for _, row := range s.table.Rows {
		if family := row.Config.Family(); family != "" && !slices.Contains(o.Families, family) {
			o.Families = append(o.Families, family)
		}
	}
	return o
}

// heldOut returns the test runs of a study, one entry for each instance and its copies.
func (s *session) heldOut(dir string) ([]gate.Instance, error) {
	stored, err := study.Read(dir)
	if err != nil {
		return nil, err
	}
	defer stored.Close()
	setup, err := stored.Setup()
	if err != nil {
		return nil, err
	}
	var all []gate.Instance
	for _, i := range s.distinct { // the study loaded the same instances in the same order
		if in := setup.Instances[i]; len(in.Ours) > 0 {
			all = append(all, s.compared(i, in.Pair()))
		}
	}
	return all, nil
}
