package table

import (
	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
)

// UnmarshalYAML implements yaml.Unmarshaler.
func (t *Table) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{
		"version": &t.Version, "racetune": &t.Racetune, "scenario": &t.Scenario, "kind": &t.Kind, "objective": &t.Objective,
		"cutoff": &t.Cutoff, "test_cutoff": &t.TestCutoff, "tick_version": &t.TickVersion, "seed": &t.Seed, "runs": &t.Runs,
		"rows": input.List(&t.Rows), "rival": &t.Baseline, "test": &t.Test, "versus_single": &t.VersusSingle,
		"looks": &t.Looks, "ranges": &t.Ranges, "programs": input.List(&t.Programs),
		"checksum": &t.Checksum, "trained_on": &t.TrainedOn, "trade_off": &t.TradeOff,
	}.UnmarshalYAML(node)
}

// UnmarshalYAML implements yaml.Unmarshaler.
func (r *Row) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{
		"name": &r.Name, "when": &r.When, "config": &r.Config, "instances": &r.Instances, "test": &r.Test,
		"changed": new(Config), "defaults": &r.Defaults, "replaces": &r.Replaces,
		"runners_up": input.List(&r.RunnersUp), "advice": input.List(&r.Advice), "members": input.List(&r.Members),
		"checksum": &r.Checksum, "stability": &r.Stability, "limits": input.List(&r.Limits), "front": input.List(&r.Front),
	}.UnmarshalYAML(node)
}

// UnmarshalYAML implements yaml.Unmarshaler.
func (r *RunnerUp) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{"config": &r.Config, "behind": &r.Behind, "runs": &r.Runs}.UnmarshalYAML(node)
}

// UnmarshalYAML implements yaml.Unmarshaler.
func (r *Runs) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{"tuning": &r.Tuning, "test": &r.Test}.UnmarshalYAML(node)
}

// UnmarshalYAML implements yaml.Unmarshaler.
func (p *Program) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{
		"family": &p.Family, "parameters": input.List(&p.Parameters), "switches": input.List(&p.Switches),
	}.UnmarshalYAML(node)
}
