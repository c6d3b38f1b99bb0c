package spacefile

import (
	"errors"

	"racetune/internal/base/input"
	"racetune/space"
)

// MaxSize limits the characters of a scenario, and those of a space once its ranges are spelled out.
const MaxSize = 8 << 20

// Draft is a space being read, which remembers where each part was written.
type Draft struct {
	Log
	Params []space.Param
	lines  []int
	index  map[string]int
	rules  []string
	places []place
	size   int
}

type place struct {
	file string
	line int
}

// Add declares a parameter.
func (d *Draft) Add(line int, p space.Param) {
	if len(d.Params) == space.MaxParams {
		d.Stopf(line, "there are more parameters than the limit of %d; fix some in the runner", space.MaxParams)
	}
	d.Grow(line, len(p.Name)+len(p.When)+len(p.Domain()))
	if d.index == nil {
		d.index = map[string]int{}
	}
	if _, taken := d.index[p.Name]; !taken {
		d.index[p.Name] = len(d.Params)
	}
	d.Params, d.lines = append(d.Params, p), append(d.lines, line)
}

// Grow counts characters that the space will hold.
func (d *Draft) Grow(line, size int) {
	const perLine = 16 // so that a flood of tiny rules counts too
	if d.size += size + perLine; d.size > MaxSize {
		d.Stopf(line, "the values, conditions and rules are larger than the limit of %d MB; use ranges for long lists", MaxSize>>20)
	}
}

// AddBroken records a fault in a declaration. The name stays known, so that
// the lines that use it are not reported too.
func (d *Draft) AddBroken(line int, name string, cause error) {
	d.Faultf(line, "parameter %s: %w", name, cause)
	d.Add(line, space.Param{Name: name, Help: broken})
}

const broken = "\x00"

// IsBroken reports whether p stands in for a declaration with a fault.
func IsBroken(p *space.Param) bool { return p.Help == broken }

// Find returns the parameter of that name for editing, or nil.
func (d *Draft) Find(name string) *space.Param {
	if i, ok := d.index[name]; ok {
		return &d.Params[i]
	}
	return nil
}

// Names lists the parameters.
func (d *Draft) Names() []string {
	names := make([]string, len(d.Params))
	for i := range d.Params {
		names[i] = d.Params[i].Name
	}
	return names
}

// Line returns the line of parameter i.
func (d *Draft) Line(i int) int { return d.lines[i] }

// Forbid adds a forbidden rule, which may come from another file.
func (d *Draft) Forbid(file string, line int, rule string) {
	d.rules, d.places = append(d.rules, rule), append(d.places, place{file, line})
}

// Build returns the space, or every fault so far together with those that space.New finds.
func (d *Draft) Build() (*space.Space, error) {
	if d.Full() {
		return nil, d.Err()
	}
	s, err := space.New(d.Params, d.rules...)
	for _, err := range Flatten(err) {
		at := place{file: d.File}
		if fault := new(space.Fault); errors.As(err, &fault) && fault.Rule >= 0 {
			at = d.places[fault.Rule]
		} else if fault.Param >= 0 {
			at.line = d.lines[fault.Param]
		}
		d.Fail(input.Errorf(at.file, at.line, "%w", err))
	}
	if len(d.Params) == 0 && len(d.faults) == 0 {
		d.Faultf(0, "it declares no parameters; write one on each line")
	}
	if err := d.Err(); err != nil {
		return nil, err
	}
	return s, nil
}
