package study

import (
	"iter"
	"math"
	"slices"
	"time"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/claims"
	"racetune/internal/run/program"
	"racetune/internal/scenario"
	"racetune/internal/scenario/features"
	"racetune/space"
)

// Setup is what was asked and how far the work has come. With the runs it is
// enough to go on, or to write a report where the instances are out of reach.
type Setup struct {
	// Settings are the arguments of `racetune tune`, as given in Dir.
	Settings scenario.Options `json:"settings"`
	Dir      string           `json:"dir"`
	// RelativeDir is Dir as seen from the study's folder, for when both were moved.
	RelativeDir string `json:"relative_dir"`

	Space    *space.Space             `json:"space"`              // the one that is tuned
	Programs map[string]*program.Spec `json:"programs,omitempty"` // by family; "" for a lone one
	Goal     objective.Goal           `json:"goal"`
	Penalty  float64                  `json:"penalty,omitempty"`
	// Maximise says that stored values are the negatives of those the target reported.
	Maximise   bool       `json:"maximise,omitempty"`
	Cutoff     run.Cutoff `json:"cutoff,omitzero"`
	TestCutoff run.Cutoff `json:"test_cutoff,omitzero"`
	Instances  []Instance `json:"instances"`

	// Start holds the configurations that were tried first: the user's, or the published ones.
	Start [][]space.Setting `json:"start,omitempty"`
	// Stale lists, in ascending order, the places in Study.Runs of the runs that no longer
	// hold, because the solver, the space or the instance has changed since.
	Stale []int `json:"stale,omitempty"`
	// Void lists those of them that did not repeat on resuming, although no file showed a change.
	Void []int `json:"void,omitempty"`
	// Claims is what the runs have said about each instance. Runs are stored as they ended, and read as Corrected.
	Claims *claims.Ledger `json:"claims,omitempty"`
	// Written holds the digests of the last two versions of table.yaml. Any other was edited by the user.
	Written []string `json:"written,omitempty"`
	Stages  []Stage  `json:"stages"`
	Bench   *Bench   `json:"bench,omitempty"`
}

// Verb is the command that made the study.
func (s *Setup) Verb() string {
	if s.Bench != nil {
		return "bench"
	}
	return "tune"
}

// Finished reports whether the study has made all its runs.
func (s *Setup) Finished() bool {
	return s.Bench != nil && s.Bench.Finished || len(s.Stages) > 0 && s.Stages[len(s.Stages)-1].Tested
}

// Instance is one training or test instance.
type Instance struct {
	Name      string       `json:"name"`
	Digest    string       `json:"digest"`
	Features  features.Set `json:"features,omitempty"`
	Test      bool         `json:"test,omitempty"`
	Unused    bool         `json:"unused,omitempty"` // a copy of an instance on the other side
	BestKnown *float64     `json:"best_known,omitempty"`
	// Ours and Baseline are the test runs behind the present verdict, paired by seed.
	Ours     []objective.Result `json:"ours,omitempty"`
	Baseline []objective.Result `json:"rival,omitempty"`
	// Row is the instance's row in the stored table.
	Row int `json:"row"`
	// BaselineID is the ConfigID of what the baseline runs on it.
	BaselineID string `json:"baseline_id,omitempty"`
}

// Pair returns the instance's test runs.
func (in Instance) Pair() objective.Pair {
	pair := objective.Pair{Ours: in.Ours, Baseline: in.Baseline, BestKnown: math.NaN()}
	if in.BestKnown != nil {
		pair.BestKnown = *in.BestKnown
	}
	return pair
}

// Stage is a stretch of tuning whose trials follow from its plan and from the
// results alone, so that it can be replayed. A larger budget or a changed
// problem starts another, which takes the earlier runs as evidence and starts from their table.
type Stage struct {
	// Plan is a digest of the problem and the settings, without the budget. It is "" if that is not known.
	Plan     string          `json:"plan,omitempty"`
	Search   int             `json:"search"` // the tuner.Version that chose the trials
	Racetune string          `json:"racetune"`
	Budget   scenario.Budget `json:"budget"`            // that of earlier stages included
	Seconds  float64         `json:"seconds,omitempty"` // of wall time spent on tuning
	// Ends is when the job, with its test, was last expected to end.
	Ends time.Time `json:"ends,omitzero"`
	// TestInstances and TestSeeds are the size that a clock gave the test.
	TestInstances int `json:"test_instances,omitempty"`
	TestSeeds     int `json:"test_seeds,omitempty"`
	// Incumbent is the study's table when the stage began, as YAML.
	Incumbent string `json:"incumbent,omitempty"`
	// Baseline is the shipped table or the family whose published values did best in training.
	Baseline string `json:"rival,omitempty"`
	// Single is the best configuration for all instances together.
	Single []space.Setting `json:"single,omitempty"`
	// Tuned says that the table is fixed, and Tested that it has its verdict.
	Tuned  bool `json:"tuned,omitempty"`
	Tested bool `json:"tested,omitempty"`
	// Abandoned says that nearly all runs failed. They count for nothing later,
	// since the cause usually lies outside the files that racetune can watch.
	Abandoned bool `json:"abandoned,omitempty"`
}

// Objective is what the study minimises under a cutoff.
func (s *Setup) Objective(c run.Cutoff) objective.Objective {
	return program.Objective(s.Programs, s.Goal, c.Amount, s.Penalty)
}

// SaveSetup replaces the stored setup. It leaves out the values of each program's Env.
func (s *Study) SaveSetup(setup *Setup) error {
	public := *setup
	public.Programs = program.WithoutSecrets(setup.Programs)
	return s.putJSON("setup", &public)
}

// Setup returns the setup as last saved, or nil if there is none yet.
func (s *Study) Setup() (*Setup, error) {
	setup := new(Setup)
	if found, err := s.getJSON("setup", setup); err != nil || !found {
		return nil, err
	}
	return setup, nil
}

// Corrected returns a stored run as it stands against the claims of all others.
func (s *Setup) Corrected(r Run) Run {
	r.Result = s.Claims.Judge(claims.Run{Result: objective.Sanitised(r.Result), Instance: r.InstanceDigest, Cutoff: r.Cutoff.Amount})
	return r
}

// CurrentRuns is Runs, corrected, and without those that setup calls stale.
func (s *Study) CurrentRuns(setup *Setup) iter.Seq2[Run, error] {
	return func(yield func(Run, error) bool) {
		place := 0
		for run, err := range s.Runs() {
			if _, stale := slices.BinarySearch(setup.Stale, place); (err != nil || !stale) && !yield(setup.Corrected(run), err) {
				return
			}
			place++
		}
	}
}
