package scenario

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"
	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/base/spacefile"
	"racetune/internal/run/spell"
	"racetune/internal/scenario/configspace"
	"racetune/solvers"
	"racetune/space"
	"racetune/space/irace"
	"racetune/space/pcs"
)

// draft is a family's space while the scenario declares and changes its parameters.
type draft struct {
	*nativeReader
	line      int // of the family
	params    []space.Param
	index     map[string]int
	lines     map[int]int // where a parameter was last changed
	forbidden []word
	switches  []spell.Switch
	limits    *space.Space // the widest legal values of a built-in family; nil for a program
}

func (r *nativeReader) newDraft(base *space.Space, line int) *draft {
	d := &draft{nativeReader: r, line: line, index: map[string]int{}, lines: map[int]int{}}
	if base == nil {
		return d
	}
	d.params = base.Params()
	for i, p := range d.params {
		d.index[p.Name] = i
	}
	for _, rule := range base.Forbidden() {
		d.forbidden = append(d.forbidden, word{rule, line})
	}
	return d
}

func (r *nativeReader) builtInSpace(builtIn *solvers.Family, f *nativeFamily, line int) *space.Space {
	d := r.newDraft(builtIn.Space(), line)
	d.limits = builtIn.Limits()
	return d.build(f)
}

func (r *nativeReader) outsideSpace(f *nativeFamily, name string) (*space.Space, []spell.Switch) {
	d := r.newDraft(nil, f.Command.line)
	if f.ParameterFile.given() {
		base, switches := r.parameterFile(f.ParameterFile)
		if base == nil {
			return nil, nil
		}
		d = r.newDraft(base, f.ParameterFile.line)
		d.switches = switches
	} else if len(f.Parameters) == 0 && name != "" { // a competitor
		none, err := space.New(nil)
		r.accept(err)
		return none, nil
	} else if len(f.Parameters) == 0 {
		r.failf(f.Command.line, "the program has nothing to tune; add `parameters` or `parameter_file`, or for `racetune bench` put it under a name in `families`")
		return nil, nil
	}
	if f.Spelling.given() {
		d.switches = []spell.Switch{{Template: d.template(f.Spelling, true)}}
	}
	return d.build(f), d.switches
}

func (d *draft) build(f *nativeFamily) *space.Space {
	faults := d.faults
	for _, e := range f.Parameters {
		if given, ok := d.parameter(e); ok {
			d.apply(e.name, given)
		}
	}
	if d.faults > faults {
		return nil
	}
	final := spacefile.Draft{Log: spacefile.Log{File: d.log.File}}
	for i, p := range d.params {
		final.Add(cmp.Or(d.lines[i], d.line), p)
	}
	for _, rule := range append(d.forbidden, f.Forbidden.items...) {
		final.Forbid(d.log.File, rule.line, rule.value)
	}
	built, err := final.Build()
	d.accept(err)
	return built
}

// iraceLine matches the start of a line of an irace parameter file: a name and a quoted switch.
var iraceLine = regexp.MustCompile(`(?m)^\s*[\w.]+\s+"`)

// parameterFile reads a file of PCS or ConfigSpace, or an irace parameter file with its switches.
func (r *nativeReader) parameterFile(name word) (*space.Space, []spell.Switch) {
	path := r.existing(name)
	if path == "" {
		return nil, nil
	}
	text, err := input.ReadText(path)
	if !r.accept(err) {
		return nil, nil
	}
	if configspace.Is(text) || !iraceLine.MatchString(text) {
		s, notes, err := parseSMACSpace(path, text)
		r.Notes = append(r.Notes, notes...)
		r.accept(err)
		return s, nil
	}
	file, err := irace.Parse(path, text, irace.Options{})
	if !r.accept(err) {
		return nil, nil
	}
	r.Notes = append(r.Notes, file.Notes...)
	return file.Space, IraceSwitches(file)
}

// parseSMACSpace reads a space in any of the formats that SMAC takes.
func parseSMACSpace(path, text string) (s *space.Space, notes []string, err error) {
	if configspace.Is(text) {
		return configspace.Parse(path, text)
	}
	s, err = pcs.Parse(path, text)
	return s, nil, err
}

// setSpelling reads one template, or one for each value.
func (d *draft) setSpelling(p space.Param, node *yaml.Node) {
	if node.IsZero() {
		return
	}
	d.switches = slices.DeleteFunc(d.switches, func(s spell.Switch) bool { return s.Parameter == p.Name })
	own := spell.Switch{Parameter: p.Name, Template: spell.DefaultTemplate}
	if text, ok := scalarText(node); ok {
		own.Template = d.template(word{text, node.Line}, !p.Fixed())
		d.switches = append(d.switches, own)
		return
	}
	if len(d.switches) > 0 && d.switches[0].Parameter == "" {
		own.Template = d.switches[0].Template
	}
	var perValue entries
	d.decode(node, &perValue)
	own.Values = map[string]string{}
	for _, e := range perValue {
		value, known := e.name.value, p.Values
		if p.Kind == space.Boolean {
			value, known = booleans([]string{value})[0], []string{"false", "true"}
		}
		if !p.Numeric() && !slices.Contains(known, value) {
			d.failf(e.name.line, "%s has no value %q to spell; it has %s", p.Name, value, strings.Join(known, ", "))
		}
		own.Values[value] = d.template(word{d.text(e.node), e.name.line}, false)
	}
	d.switches = append(d.switches, own)
}

func (d *draft) template(given word, needsValue bool) string {
	if _, err := shellquote.Split(given.value); err != nil {
		d.failf(given.line, "the spelling has an unclosed quote or ends in a backslash")
	} else if needsValue && given.value != "" && !strings.Contains(given.value, "{value}") {
		d.failf(given.line, "the spelling lacks {value}; write one such as \"--{name}={value}\"")
	}
	d.checkPlaceholders(given, []string{"name", "value"})
	return given.value
}
