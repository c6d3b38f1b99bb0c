package scenario

import (
	"cmp"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/base/spacefile"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
	"racetune/space"
)

const nativeVersion = 1

var topKey = regexp.MustCompile(`(?m)^["']?([\w-]+)["']?[ \t]*:`)

// isNative tells a native scenario from a table and from a SMAC scenario, which may also have colons.
func isNative(text string) bool {
	has := map[string]bool{}
	for _, match := range topKey.FindAllStringSubmatch(text, 1000) {
		has[input.FoldKey(match[1])] = true
	}
	if strings.HasPrefix(strings.TrimSpace(text), "{") { // JSON, or YAML in braces
		if top, err := input.ParseYAML("", text); err == nil {
			for i := 0; i < len(top.Content); i += 2 {
				has[input.FoldKey(top.Content[i].Value)] = true
			}
		}
	}
	return !has["rows"] && !has["algo"] &&
		(has["command"] || has["function"] || has["families"] || has["version"] && (has["instances"] || has["instancelist"] || has["parameters"]))
}

// nativeReader turns a document into a Scenario, and collects every fault on the way.
type nativeReader struct {
	*Scenario
	dir    string
	log    spacefile.Log
	faults int
}

func loadNative(path, text string) (*Scenario, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	r := &nativeReader{Scenario: &Scenario{}, log: spacefile.Log{File: path}, dir: filepath.Dir(absolute)}
	if strings.Contains(text, "\u00a0") { // as in text that was copied from a web page
		text = strings.ReplaceAll(text, "\u00a0", " ")
		r.Notes = append(r.Notes, "non-breaking spaces in "+path+" were read as plain ones")
	}
	top, err := input.ParseYAML(path, text)
	if err != nil {
		return nil, err
	}
	var doc nativeDocument
	if r.checkVersion(top) && r.decode(top, doc.fields()) {
		if doc.Function.given() {
			r.readFunction(&doc)
		} else {
			r.readFamilies(&doc)
			r.readInstances(&doc)
		}
		r.readObjective(&doc)
		r.readRequirements(&doc)
		r.readLimits(&doc)
		r.readFlags(&doc)
		r.readStart(&doc.Start)
	}
	if err := r.log.Err(); err != nil {
		return nil, err
	}
	return r.Scenario, nil
}

// accept records an error that names its own file, and reports whether there was none.
func (r *nativeReader) accept(err error) bool {
	if err != nil {
		r.log.Fail(err)
		r.faults++
	}
	return err == nil
}

func (r *nativeReader) failf(line int, format string, args ...any) {
	r.accept(input.Errorf(r.log.File, line, format, args...))
}

// check records an error of the value on a line, and reports whether there was none.
func (r *nativeReader) check(line int, err error) bool {
	if err != nil {
		r.failf(line, "%w", err)
	}
	return err == nil
}

func (r *nativeReader) decode(node *yaml.Node, into any) bool {
	return r.accept(input.DecodeNode(r.log.File, node, into))
}

// checkVersion comes before all else, since a newer file may have keys that this version lacks.
func (r *nativeReader) checkVersion(top *yaml.Node) bool {
	for i := 0; i+1 < len(top.Content); i += 2 {
		if input.FoldKey(top.Content[i].Value) != "version" {
			continue
		}
		version := top.Content[i+1]
		if n, _ := strconv.ParseFloat(version.Value, 64); n != nativeVersion {
			r.failf(version.Line, "this racetune reads scenarios of version %d, not %q; upgrade racetune", nativeVersion, version.Value)
			return false
		}
		return true
	}
	r.failf(top.Line, "the scenario has no version; add the line `version: %d`", nativeVersion)
	return true
}

// path makes a path of the scenario absolute.
func (r *nativeReader) path(name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(r.dir, name)
}

// choice looks a word up in any letter case.
func choice[T any](r *nativeReader, key string, given word, options map[string]T) T {
	var names []string
	for name, value := range options {
		if input.FoldKey(name) == input.FoldKey(given.value) {
			return value
		}
		names = append(names, name)
	}
	slices.Sort(names)
	r.failf(given.line, "unknown %s %q%s", key, given.value,
		cmp.Or(input.Suggest(given.value, names), "; write one of "+strings.Join(names, ", ")))
	return *new(T)
}

var nativeGoals = map[string]objective.Goal{"cost": objective.Quality, "mean": objective.Mean, "score": objective.Score, "time": objective.Runtime,
	"anytime": objective.Quality}

func (r *nativeReader) readObjective(doc *nativeDocument) {
	r.Maximise, r.Deterministic, r.Penalty = doc.Maximise || doc.Maximize, doc.Deterministic, doc.Penalty.value
	if doc.Objective.given() {
		r.Goal = choice(r, "objective", doc.Objective, nativeGoals)
	} else if r.reports(program.CPUTime, program.SAT) {
		r.Goal = objective.Runtime
	}
	if strings.EqualFold(doc.Objective.value, Anytime) {
		r.Options.Objective = Anytime
	}
	if doc.Capping.given() && !doc.Capping.value {
		r.Options.Capping = "off"
	}
	timed := r.Goal == objective.Runtime
	r.Capping = timed && (doc.Capping.value || !doc.Capping.given())
	switch {
	case !timed && doc.Penalty.given():
		r.failf(doc.Penalty.line, "the penalty applies to run times; remove this, or add `objective: time`")
	case doc.Penalty.given() && (!(r.Penalty >= 1) || math.IsInf(r.Penalty, 0)):
		r.failf(doc.Penalty.line, "the penalty is the number of cutoffs that an unfinished run costs; write 1 or more")
	}
	builtIn := len(r.Families) == 0 || slices.ContainsFunc(r.Families, func(f Family) bool { return f.Program == nil })
	if r.Maximise && r.faults == 0 && (timed || r.Goal == objective.Score || builtIn || r.reports(program.SAT, program.MaxSAT, program.CPUTime)) {
		r.failf(doc.Objective.line, "times and the costs of formulas are always minimised; remove `maximise`")
	}
}

// reports tells whether some outside program uses one of the protocols.
func (r *nativeReader) reports(protocols ...program.Protocol) bool {
	return slices.ContainsFunc(r.Families, func(f Family) bool {
		return f.Program != nil && (len(protocols) == 0 || slices.Contains(protocols, f.Program.Protocol))
	})
}

func (r *nativeReader) readLimits(doc *nativeDocument) {
	r.Options.Cutoff, r.Options.Seed = doc.Cutoff.value, Seed{doc.Seed.given(), doc.Seed.value}
	r.Options.Workers = Workers{doc.Workers.given(), doc.Workers.value}
	if r.reports() && !r.Options.Cutoff.IsZero() && r.Options.Cutoff.Unit != run.Seconds {
		r.failf(doc.Cutoff.line, "an outside program cannot count %s; write the cutoff in seconds, such as 2s", r.Options.Cutoff.Unit)
	}
	if doc.Workers.given() && doc.Workers.value < 1 {
		r.failf(doc.Workers.line, "there must be at least one worker")
	}
	if doc.Budget.given() {
		if err := r.Options.Budget.Set(doc.Budget.value); err != nil {
			r.failf(doc.Budget.line, "%q is not a budget: %w", doc.Budget.value, err)
		}
	}
	r.Options.Budget.TargetTime = r.duration(doc.CPUBudget)
}

func (r *nativeReader) duration(given word) time.Duration {
	if !given.given() {
		return 0
	}
	d, err := input.ParseDuration(given.value)
	if r.check(given.line, err) && d == 0 {
		r.failf(given.line, "a time of 0 allows no work; write a longer one, or remove the line")
	}
	return d
}

// readFlags reads the keys that stand for flags of tune, as those flags are read.
func (r *nativeReader) readFlags(doc *nativeDocument) {
	for _, pattern := range doc.Depends.items {
		r.Options.Depends = append(r.Options.Depends, r.glob(pattern)...)
	}
	flags := r.Options.Flags()
	for flag, value := range map[string]word{
		"classes": r.fileOrName(doc.Classes), "holdout": doc.Holdout, "kind": doc.Kind, "test-cutoff": doc.TestCutoff,
		"best-known": {r.existing(doc.BestKnown), doc.BestKnown.line}, "window": doc.Window,
		"max-rows": doc.MaxRows, "test-seeds": doc.TestSeeds, "strategy": doc.Strategy, "stop-at": doc.StopAt, "stall": doc.Stall,
		"out": {r.path(doc.Out.value), doc.Out.line},
	} {
		if value.given() {
			if err := flags.Lookup(flag).Value.Set(value.value); err != nil {
				r.failf(value.line, "%s: %w", strings.ReplaceAll(flag, "-", "_"), err)
			}
		}
	}
}

// readStart reads a table's name, one configuration or a list of them.
func (r *nativeReader) readStart(node *yaml.Node) {
	node = input.Resolve(node)
	switch {
	case node.IsZero() || isEmpty(node) || r.faults > 0:
	case node.Kind == yaml.ScalarNode:
		r.Options.Start = r.fileOrName(word{node.Value, node.Line}).value
	case node.Kind == yaml.MappingNode:
		r.readConfiguration(node)
	default:
		for _, item := range node.Content {
			r.readConfiguration(input.Resolve(item))
		}
	}
}

func (r *nativeReader) readConfiguration(node *yaml.Node) {
	var given entries
	if node.Kind != yaml.MappingNode {
		r.failf(node.Line, "expected a configuration here, such as {family: ccls, p: 0.3}")
		return
	}
	if !r.decode(node, &given) {
		return
	}
	var settings []space.Setting
	var names []string
	for _, f := range r.Families {
		names = append(names, f.Name)
	}
	at := -1
	if len(names) == 1 {
		at = 0
	}
	for _, e := range given {
		if value := r.text(e.node); e.name.value == "family" && !slices.Equal(names, []string{""}) {
			at = slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, value) })
		} else {
			settings = append(settings, space.Setting{Name: e.name.value, Value: value})
		}
	}
	if at < 0 {
		r.failf(node.Line, "a start needs `family:` with one of the names under `families` (%s)", strings.Join(names, ", "))
		return
	}
	family := r.Families[at]
	if _, err := family.Space.Parse(settings); !r.check(node.Line, err) {
		return
	}
	if family.Name != "" { // the names of the joint space
		for i := range settings {
			settings[i].Name = family.Name + "." + settings[i].Name
		}
		settings = slices.Insert(settings, 0, space.Setting{Name: "family", Value: family.Name})
	}
	r.Start = append(r.Start, settings)
}

// text reads a node that must be a single value.
func (r *nativeReader) text(node *yaml.Node) string {
	text, ok := scalarText(node)
	if !ok {
		r.failf(node.Line, "expected a single value here; put text with brackets or colons in quotes")
	}
	return text
}
