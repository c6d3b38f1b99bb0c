package tune

import (
	"encoding/json"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/spell"
	"racetune/internal/scenario"
	"racetune/internal/scenario/features"
	"racetune/internal/study"
	"racetune/solvers"
	"racetune/space"
)

// The digests here are of JSON with named fields, and zero fields are left out. So a field
// that a later racetune adds changes no digest of a job that does not use it.

// problemDigest covers what a study shows of its problem.
func problemDigest(setup *study.Setup) (string, error) {
	type instance struct {
		Digest    string       `json:"digest"`
		Features  features.Set `json:"features,omitempty"`
		BestKnown *float64     `json:"best_known,omitempty"`
	}
	var train []instance
	for _, in := range setup.Instances {
		if !in.Test && !in.Unused {
			train = append(train, instance{in.Digest, in.Features, in.BestKnown})
		}
	}
	return digestJSON(struct {
		Space    *space.Space   `json:"space"`
		Goal     objective.Goal `json:"goal"`
		Penalty  float64        `json:"penalty,omitempty"`
		Maximise bool           `json:"maximise,omitempty"`
		Cutoff   run.Cutoff     `json:"cutoff,omitzero"`
		Train    []instance     `json:"train"`
	}{setup.Space, setup.Goal, setup.Penalty, setup.Maximise, setup.Cutoff, train})
}

// plan is all that decides a stage's trials, beside the budget and the version of the search.
type plan struct {
	Problem       string                    `json:"problem"`
	Programs      map[string]string         `json:"programs,omitempty"`
	Switches      map[string][]spell.Switch `json:"switches,omitempty"`
	TickVersion   int                       `json:"tick_version,omitempty"`
	Deterministic bool                      `json:"deterministic,omitempty"`
	Capping       bool                      `json:"capping,omitempty"`
	MaxRows       int                       `json:"max_rows,omitempty"`
	Strategy      string                    `json:"strategy,omitempty"`
	Window        int                       `json:"window,omitempty"`
	Seed          uint64                    `json:"seed"`
	Learn         bool                      `json:"learn,omitempty"`
	Rules         []string                  `json:"rules,omitempty"`
	ClassOf       []int                     `json:"class_of,omitempty"`
	Start         [][]space.Setting         `json:"start,omitempty"`
	UsersStart    []string                  `json:"users_start,omitempty"` // what --start runs on each training instance
	Require       []objective.Limit         `json:"require,omitempty"`
	TradeOff      string                    `json:"trade_off,omitempty"`
	StopAt        scenario.Number           `json:"stop_at,omitzero"`
	Stall         int                       `json:"stall,omitempty"`
}

func (j *job) planDigest() (_ string, err error) {
	o := j.Options
	p := plan{
		Programs: j.digests, Switches: map[string][]spell.Switch{}, Deterministic: j.Scenario.Deterministic, Capping: j.capping(),
		MaxRows: o.MaxRows, Strategy: o.Strategy, Window: o.Window, Seed: o.Seed.Value,
		Learn: j.classes.features != nil, ClassOf: j.classes.of, Start: j.Scenario.Start,
		Require: j.Scenario.Require, TradeOff: j.Scenario.TradeOff, StopAt: o.StopAt, Stall: o.Stall,
	}
	if p.Problem, err = problemDigest(j.setup); err != nil {
		return "", err
	}
	if len(j.Builtin()) > 0 {
		p.TickVersion = solvers.TickVersion
	}
	for family, program := range j.Spec.Programs {
		p.Switches[family] = program.Switches
	}
	for _, row := range j.classes.rows {
		p.Rules = append(p.Rules, row.Name, row.When.String())
	}
	if o.Start != "" {
		for _, i := range j.train {
			p.UsersStart = append(p.UsersStart, j.baselines[0].policy[i].Key())
		}
	}
	return digestJSON(p)
}

func digestJSON[T any](value T) (string, error) {
	text, err := json.Marshal(value)
	return run.Digest(string(text)), err
}
