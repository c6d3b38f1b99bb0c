package scenario

import (
	"errors"
	"maps"
	"strings"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/run"
)

// nativeDocument is a native scenario as it is written.
type nativeDocument struct {
	Version word

	Instances    words
	InstanceList word
	Test         words
	TestList     word
	Features     word
	Depends      words

	Objective     word
	Maximise      bool
	Maximize      bool
	Penalty       located[float64]
	Capping       located[bool]
	Deterministic bool
	Cutoff        located[run.Cutoff]
	Budget        word
	CPUBudget     word
	Seed          located[uint64]
	Workers       located[int]
	Start         yaml.Node

	Classes    word
	Holdout    word
	Kind       word
	TestCutoff word
	BestKnown  word
	Window     word
	MaxRows    word
	TestSeeds  word
	Strategy   word
	Out        word

	Require  words
	TradeOff word
	StopAt   word
	Stall    word

	Function word
	Families entries
	Lone     nativeFamily
}

func (d *nativeDocument) fields() input.Fields {
	fields := input.Fields{
		"version": &d.Version, "instances": &d.Instances, "instance_list": &d.InstanceList, "test": &d.Test,
		"test_list": &d.TestList, "features": &d.Features, "depends": &d.Depends, "objective": &d.Objective,
		"maximise": &d.Maximise, "maximize": &d.Maximize, "penalty": &d.Penalty, "capping": &d.Capping,
		"deterministic": &d.Deterministic, "cutoff": &d.Cutoff, "budget": &d.Budget, "cpu_budget": &d.CPUBudget,
		"seed": &d.Seed, "workers": &d.Workers, "start": &d.Start, "classes": &d.Classes, "holdout": &d.Holdout,
		"kind": &d.Kind, "test_cutoff": &d.TestCutoff, "best_known": &d.BestKnown, "window": &d.Window,
		"max_rows": &d.MaxRows, "test_seeds": &d.TestSeeds, "strategy": &d.Strategy, "out": &d.Out, "families": &d.Families,
		"require": &d.Require, "trade_off": &d.TradeOff, "stop_at": &d.StopAt, "stall": &d.Stall, "function": &d.Function,
	}
	maps.Copy(fields, d.Lone.fields())
	return fields
}

// nativeFamily is an outside program or, without a command, changes to a built-in family.
type nativeFamily struct {
	Command   words
	Result    yaml.Node
	Measures  entries
	Progress  word
	Anytime   located[bool]
	ExitCodes words
	Spelling  word
	Folder    word
	Env       entries
	Timeout   word
	Grace     word
	Memory    word
	Retries   located[uint64]

	Parameters    entries
	ParameterFile word
	Forbidden     words
}

func (f *nativeFamily) fields() input.Fields {
	return input.Fields{
		"command": &f.Command, "result": &f.Result, "measures": &f.Measures, "progress": &f.Progress, "exit_codes": &f.ExitCodes, "spelling": &f.Spelling,
		"folder": &f.Folder, "env": &f.Env, "timeout": &f.Timeout, "grace": &f.Grace, "memory_limit": &f.Memory,
		"anytime": &f.Anytime, "retries": &f.Retries, "parameters": &f.Parameters, "parameter_file": &f.ParameterFile, "forbidden": &f.Forbidden,
	}
}

// nativeParameter declares a parameter, or changes one that is declared elsewhere.
type nativeParameter struct {
	Type     word
	Range    words
	Values   words
	Value    word
	Default  word
	Log      located[bool]
	Digits   located[int]
	When     word
	Help     word
	Spelling yaml.Node
}

func (p *nativeParameter) fields() input.Fields {
	return input.Fields{
		"type": &p.Type, "range": &p.Range, "values": &p.Values, "value": &p.Value, "default": &p.Default, "log": &p.Log,
		"digits": &p.Digits, "when": &p.When, "help": &p.Help, "spelling": &p.Spelling,
	}
}

// located is a value and the line it stands on, which is 0 if the value was left out.
type located[T any] struct {
	value T
	line  int
}

type word = located[string]

func (l *located[T]) UnmarshalYAML(node *yaml.Node) error {
	l.line = node.Line
	return input.DecodeNode("", node, &l.value)
}

func (l located[T]) given() bool { return l.line > 0 }

// words is a list of texts, which may be written as one text.
type words struct {
	items  []word
	line   int
	single bool
}

func (w *words) UnmarshalYAML(node *yaml.Node) error {
	*w = words{line: node.Line, single: node.Kind != yaml.SequenceNode}
	items := node.Content
	if w.single {
		items = []*yaml.Node{node}
	}
	for _, item := range items {
		text, ok := scalarText(item)
		if !ok {
			return input.Errorf("", item.Line, "expected a value or a list of values here; put text with brackets or colons in quotes")
		}
		w.items = append(w.items, word{text, item.Line})
	}
	return nil
}

func (w words) texts() []string {
	texts := make([]string, len(w.items))
	for i, item := range w.items {
		texts[i] = item.value
	}
	return texts
}

// scalarText returns a value as it was typed, so that 010, no and null stay what they are.
func scalarText(node *yaml.Node) (string, bool) {
	node = input.Resolve(node)
	// To YAML, a placeholder without quotes is a mapping with one key and no value.
	if node.Kind == yaml.MappingNode && node.Style == yaml.FlowStyle && len(node.Content) == 2 && isEmpty(node.Content[1]) {
		return "{" + node.Content[0].Value + "}", true
	}
	return node.Value, node.Kind == yaml.ScalarNode
}

func isEmpty(node *yaml.Node) bool { return node.ShortTag() == "!!null" && node.Value == "" }

// entries is a mapping in the order it was written. A list of names is one without values.
type entries []entry

type entry struct {
	name word
	node *yaml.Node
}

func (e *entries) UnmarshalYAML(node *yaml.Node) error {
	*e = nil
	if node.Kind == yaml.MappingNode {
		for i := 0; i < len(node.Content); i += 2 {
			*e = append(*e, entry{word{node.Content[i].Value, node.Content[i].Line}, input.Resolve(node.Content[i+1])})
		}
		return e.repeats()
	}
	var names words
	if names.UnmarshalYAML(node) != nil {
		return input.Errorf("", node.Line, "expected `name: ...` lines here, without dashes before them")
	}
	for _, item := range names.items {
		for name := range strings.SplitSeq(item.value, ",") {
			*e = append(*e, entry{word{strings.TrimSpace(name), item.line}, &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!null", Line: item.line}})
		}
	}
	return e.repeats()
}

func (e entries) repeats() error {
	var faults []error
	seen := map[string]int{}
	for _, one := range e {
		if line, ok := seen[one.name.value]; ok {
			faults = append(faults, input.Errorf("", one.name.line, "%q is already given on line %d; remove one", one.name.value, line))
		}
		seen[one.name.value] = one.name.line
	}
	return errors.Join(faults...)
}
