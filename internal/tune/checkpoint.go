package tune

import (
	"path/filepath"
	"slices"
	"time"

	"racetune/internal/base/version"
	"racetune/internal/evaluate"
	"racetune/internal/run"
	"racetune/internal/study"
	"racetune/internal/table"
	"racetune/solvers"
	"racetune/space"
	"racetune/tuner"
)

// saveIsDue holds from the first run that has worked, so that a running study has a table.
func (t *tuning) saveIsDue() bool {
	return time.Since(t.saved) >= saveEvery && (t.meter.solved || !t.saved.IsZero())
}

// saveStart stores a table before the search has begun: that of a tuner that knows nothing.
func (t *tuning) saveStart() (err error) {
	options := tuner.Options{Space: t.Space, Instances: len(t.train), Budget: 1, Start: t.starts(), Classes: t.classes.of}
	if t.tuner, err = tuner.New(options); err == nil {
		_, err = t.checkpoint()
	}
	t.tuner = nil
	return err
}

// checkpoint stores the best table so far.
func (t *tuning) checkpoint() (*table.Table, error) {
	t.saved = time.Now()
	o := t.Options
	result := &table.Table{
		Version: table.Version, Racetune: version.String(), Objective: o.Objective, TradeOff: t.Scenario.TradeOff, Cutoff: o.Cutoff, Seed: o.Seed.Value,
		Runs: table.Runs{Tuning: t.meter.runs}, Rows: t.tableRows(t.tuner), Ranges: table.RangesOf(t.Features(t.train)),
	}
	if len(t.Builtin()) > 0 {
		result.Kind = o.Kind
	}
	if o.Cutoff.Unit == run.Ticks || o.TestCutoff.Unit == run.Ticks {
		result.TickVersion = solvers.TickVersion
	}
	if t.Scenario.Path != "" {
		result.Scenario = o.Paths[0]
	}
	result.Programs = t.tablePrograms()
	t.noteDefaults(result)
	t.stage().Single, t.stage().Seconds = t.tuner.Single().Config.Settings(), t.meter.elapsed().Seconds()
	if left := t.remaining(); left > 0 {
		t.stage().Ends = time.Now().Add(left)
	}
	if err := t.study.SaveEvents(t.events); err != nil {
		return nil, err
	}
	return result, t.save(result)
}

// tablePrograms holds what export and lookup need to know of the outside programs.
func (j *job) tablePrograms() []table.Program {
	families := j.Space.Families()
	if families == nil {
		families = []space.Family{{Space: j.Space}}
	}
	var programs []table.Program
	for _, f := range families {
		if spec := j.Spec.Programs[f.Name]; spec != nil {
			program := table.Program{Family: f.Name, Switches: spec.Switches}
			for _, param := range f.Space.Params() {
				program.Parameters = append(program.Parameters, param.Name)
			}
			programs = append(programs, program)
		}
	}
	return programs
}

// incumbent returns the table that the stage began with, as the tuner would have answered. It is nil if
// there was none, if none of its runs still holds, or if it no longer fits the features or the space.
func (j *job) incumbent() ([]tuner.Row, error) {
	text := j.stage().Incumbent
	if text == "" || len(j.prior) == 0 {
		return nil, nil
	}
	t, err := table.Parse(filepath.Join(j.dir, study.FileName), text)
	if err != nil {
		return nil, err
	}
	policy, err := evaluate.Apply(j.Problem, t)
	if err != nil {
		return nil, nil
	}
	rows := make([]tuner.Row, len(t.Rows))
	for place, instance := range j.train {
		at := evaluate.Row(j.Problem, t, instance)
		if row := &rows[at]; row.Instances == nil {
			row.When = t.Rows[at].When.Conditions()
			row.Stability, row.Thresholds = ruleStability(t.Rows[at].Stability, row.When)
			if row.Best.Config, err = j.Space.Closest(policy[instance].Settings()); err != nil {
				return nil, nil
			}
		}
		rows[at].Instances = append(rows[at].Instances, place)
	}
	return slices.DeleteFunc(rows, func(row tuner.Row) bool { return row.Instances == nil }), nil
}
