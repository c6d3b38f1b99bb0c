package check

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/objective"
	"racetune/internal/run"
)

const (
	baselineVersion = 1
	baselineHeader  = "# A baseline for `racetune check`. To accept a change, write it again with --record.\n"
)

// baseline is a solver's results, and all that must stay the same for a comparison with them.
type baseline struct {
	Version     int        `yaml:"version"`
	Kind        string     `yaml:"kind,omitempty"`
	Objective   string     `yaml:"objective"`
	Aggregate   string     `yaml:"aggregate"`
	Cutoff      run.Cutoff `yaml:"cutoff,omitempty"`
	TickVersion int        `yaml:"tick_version,omitempty"`
	Seed        uint64     `yaml:"seed"`
	Table       []string   `yaml:"table"`
	// Machine names the processor, if the results depend on its speed.
	Machine string `yaml:"machine,omitempty"`
	// LeftOut identifies the instances that the budget did not reach.
	LeftOut   string  `yaml:"left_out,omitempty"`
	Instances []entry `yaml:"instances"`
}

// entry is one instance. Its seeds follow from the baseline's seed and its digest.
type entry struct {
	Name    string  `yaml:"name"`
	Digest  string  `yaml:"digest"`
	Row     int     `yaml:"row"`            // from 1
	Goal    uint64  `yaml:"goal,omitempty"` // the cost at which a timed run ends
	Results results `yaml:"results"`
	// Claim is what an outside program said about the instance: its best solution, or else its answer.
	Claim objective.Claim `yaml:"claim,omitempty"`
}

func (e *entry) add(r objective.Result) {
	e.Results = append(e.Results, r)
	stands := r.Solved() && r.Claim.Answer != objective.CutOff && r.Claim.Answer != objective.Undecided || r.Claim.Checked() && !r.Broken()
	if stands && (!e.Claim.Checked() || r.Claim.Checked() && r.Claim.Cost < e.Claim.Cost) {
		e.Claim = r.Claim
	}
}

// results is one word for each seed: a value, with @effort if that is known, or a status.
type results []objective.Result

func (rs results) MarshalYAML() (any, error) {
	words := make([]string, len(rs))
	for i, r := range rs {
		if words[i] = formatNumber(r.Value); r.Effort != 0 {
			words[i] += "@" + formatNumber(r.Effort)
		}
		if !r.Solved() {
			words[i] = r.Status.String()
		}
	}
	return strings.Join(words, " "), nil
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func (rs *results) UnmarshalYAML(node *yaml.Node) error {
	for word := range strings.FieldsSeq(node.Value) {
		r, ok := parseResult(word)
		if !ok {
			return input.Errorf("", node.Line, "%.40q is no result; restore the file, or write it again with --record", word)
		}
		*rs = append(*rs, r)
	}
	return nil
}

func parseResult(word string) (r objective.Result, ok bool) {
	if r.Status.UnmarshalText([]byte(strings.ToLower(word))) == nil {
		return r, !r.Solved()
	}
	value, effort, hasEffort := strings.Cut(word, "@")
	var valueErr, effortErr error
	if r.Value, valueErr = strconv.ParseFloat(value, 64); hasEffort {
		r.Effort, effortErr = strconv.ParseFloat(effort, 64)
	}
	return r, valueErr == nil && effortErr == nil && math.Abs(r.Value) <= math.MaxFloat64 && math.Abs(r.Effort) <= math.MaxFloat64
}

func (b *baseline) encode() ([]byte, error) {
	text := bytes.NewBufferString(baselineHeader)
	encoder := yaml.NewEncoder(text)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(b), encoder.Close())
	return text.Bytes(), err
}

func readBaseline(path string) (*baseline, error) {
	text, err := input.ReadText(path)
	if err != nil {
		return nil, fmt.Errorf("%w, or write a baseline with --record", err)
	}
	return parseBaseline(path, text)
}

func parseBaseline(file, text string) (*baseline, error) {
	top, err := input.ParseYAML(file, text)
	if err != nil {
		return nil, err
	}
	var header struct{ Version int }
	if top.Decode(&header) == nil && header.Version > baselineVersion {
		return nil, input.Errorf(file, 0, "this baseline has version %d, from a later racetune; upgrade, or write it again with --record", header.Version)
	}
	var b baseline
	if err := input.DecodeNode(file, top, &b); err != nil {
		return nil, err
	}
	if b.Version != baselineVersion || len(b.Instances) == 0 {
		return nil, input.Errorf(file, 0, "this is no baseline; write one with --record")
	}
	for _, e := range b.Instances {
		if len(e.Results) == 0 || len(e.Results) != len(b.Instances[0].Results) {
			return nil, input.Errorf(file, 0, "%s has %d results, and the first instance %d; restore the file, or write it again with --record",
				e.Name, len(e.Results), len(b.Instances[0].Results))
		}
	}
	return &b, nil
}

func (b *baseline) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{
		"version": &b.Version, "kind": &b.Kind, "objective": &b.Objective, "aggregate": &b.Aggregate, "cutoff": &b.Cutoff,
		"tick_version": &b.TickVersion, "seed": &b.Seed, "table": input.List(&b.Table), "left_out": &b.LeftOut,
		"machine": &b.Machine, "instances": input.List(&b.Instances),
	}.UnmarshalYAML(node)
}

func (e *entry) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{
		"name": &e.Name, "digest": &e.Digest, "row": &e.Row, "goal": &e.Goal, "results": &e.Results, "claim": &e.Claim,
	}.UnmarshalYAML(node)
}
