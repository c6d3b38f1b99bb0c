package check

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/stat"

	"racetune/internal/job"
	"racetune/internal/problem"
	"racetune/internal/study"
	"racetune/internal/table"
	"racetune/internal/target"
	"racetune/tuner"
)

const (
	// Half of the promised 1%, because Student's margin among instances is not exact.
	staleRisk = 0.005
	// A brief tuning needs few instances, and the verdict many.
	staleHoldout = 0.5
	stalePairs   = 200
)

// Staleness says whether a brief tuning from the table beat it on held-out instances.
type Staleness struct {
	Stale bool `json:"stale"`
	// Gains are those of the retuned table, on all rows and then on each. There are none without held-out instances.
	Gains    []Gain     `json:"gains"`
	Runs     table.Runs `json:"runs"`
	Proposal string     `json:"proposal,omitempty"` // the file of the retuned table, if it won
	Diff     []string   `json:"diff,omitempty"`
}

// Gain is by how much the retuned table is better, as a share.
type Gain struct {
	Name      string   `json:"name"`
	Instances int      `json:"instances"`
	Gain      float64  `json:"gain"`
	Low       *float64 `json:"low"` // nil if there are too few instances to bound it
	Stale     bool     `json:"stale"`
}

// Stale judges a retuned table, whose runs are New, against the committed one. A table is for
// instances still to come, so the gain must be clear among instances as well as among seeds.
func (g Gate) Stale(all []Pairs) (stale bool, gains []Gain) {
	for _, group := range groups(all, g.Rows, staleRisk) {
		byInstance := objectiveLoss(g.Objective)(group.pairs)
		var means []float64
		for i, p := range group.pairs {
			if byInstance[i] = append(byInstance[i], g.outright(p)...); len(byInstance[i]) == 0 {
				byInstance[i] = []float64{0}
			}
			means = append(means, stat.Mean(byInstance[i], nil))
		}
		gain := Gain{Name: group.name, Instances: len(means), Gain: -stat.Mean(means, nil)}
		if chance := max(margin(slices.Concat(byInstance...), group.risk), studentMargin(means, group.risk)); !math.IsInf(chance, 1) {
			gain.Low, gain.Stale = new(gain.Gain-chance), gain.Gain-chance > g.Tolerance
		}
		gains, stale = append(gains, gain), stale || gain.Stale
	}
	return stale && gains[0].Gain > 0, gains // a row must not win at the cost of the others
}

// outright gives a loss of ±100% for each pair in which only one run has a price.
func (g Gate) outright(p Pairs) []float64 {
	return eachPair(func(before, after tuner.Result) (float64, bool) {
		_, was := price(g.Objective, before)
		_, is := price(g.Objective, after)
		return float64(count(was) - count(is)), was != is
	})([]Pairs{p})[0]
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
	if err := s.table.Save(start); err != nil {
		return nil, err
	}
	s.console.Notef("Retuning from a copy of the table, in a temporary study.")
	options := s.retuneOptions(start)
	options.Out = filepath.Join(dir, "study")
	outcome, err := job.Tune(ctx, job.Request{Options: options, NoReport: true}, s.console)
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
	result := &Staleness{Runs: proposed.Runs, Gains: []Gain{}}
	if len(all) > 0 {
		result.Stale, result.Gains = s.gate().Stale(all)
	}
	if !result.Stale {
		return result, nil
	}
	proposed.Rival = "the committed table, " + s.request.Table
	result.Proposal, result.Diff = s.request.Proposal, table.Diff(s.table, proposed)
	return result, proposed.Save(result.Proposal)
}

func (s *session) retuneOptions(start string) problem.Options {
	o := s.request.Options
	o.Start, o.Classes, o.Budget = start, start, problem.Budget{Runs: s.request.Retune}
	o.Seed = problem.Seed{Given: true, Value: target.Seed("retune", s.Options.Seed.String())}
	heldOut := len(s.TestOrAll())
	if heldOut == len(s.Instances) {
		o.Holdout, heldOut = problem.Holdout{Given: true, Share: staleHoldout}, max(heldOut/2, 1)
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
func (s *session) heldOut(dir string) ([]Pairs, error) {
	stored, err := study.Read(dir)
	if err != nil {
		return nil, err
	}
	defer stored.Close()
	setup, err := stored.Setup()
	if err != nil {
		return nil, err
	}
	var all []Pairs
	for _, i := range s.distinct { // the study loaded the same instances in the same order
		if in := setup.Instances[i]; len(in.Ours) > 0 {
			all = append(all, Pairs{s.label(i), s.Row(s.table, i), in.Rival, in.Ours})
		}
	}
	return all, nil
}
