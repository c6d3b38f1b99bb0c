package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/space"
)

// parameter decodes an entry. A single value is short for `value`, and a list for `values`,
// or for `range` if the parameter is known to be a number.
func (d *draft) parameter(e entry) (given nativeParameter, ok bool) {
	i, known := d.index[e.name.value]
	switch {
	case e.node.Kind == yaml.MappingNode:
		ok = d.decode(e.node, given.fields())
		given.keepNull(e.node)
		return given, ok
	case isEmpty(e.node):
		d.failf(e.name.line, "%s needs a domain, such as {type: real, range: [0, 1]} or [a, b, c]", e.name.value)
		return given, false
	case e.node.Kind == yaml.ScalarNode:
		return nativeParameter{Value: word{e.node.Value, e.node.Line}}, true
	case known && d.params[i].Numeric():
		return given, d.decode(e.node, &given.Range)
	}
	ok = d.decode(e.node, &given.Values)
	if v := given.Values.texts(); !known && len(v) == 2 && isNumber(v[0]) && isNumber(v[1]) {
		d.failf(e.name.line, "two numbers could be bounds or choices; write {type: real, range: [%s, %s]} or {values: [%[1]s, %[2]s]}", v[0], v[1])
		return given, false
	}
	return given, ok
}

// keepNull takes null for a word where it is one of the program's values. To YAML it means that none was given.
func (p *nativeParameter) keepNull(node *yaml.Node) {
	for pair := range slices.Chunk(node.Content, 2) {
		value := input.Resolve(pair[1])
		switch key := input.FoldKey(pair[0].Value); {
		case value.ShortTag() != "!!null" || value.Value == "":
		case key == "default" && slices.Contains(p.Values.texts(), value.Value):
			p.Default = word{value.Value, value.Line}
		case key == "value":
			p.Value = word{value.Value, value.Line}
		}
	}
}

func isNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

var nativeKinds = map[string]space.Kind{
	"real": space.Real, "integer": space.Integer, "categorical": space.Categorical, "ordinal": space.Ordinal, "boolean": space.Boolean,
	"float": space.Real, "int": space.Integer, "bool": space.Boolean,
}

// apply declares a parameter, or changes the one of that name.
func (d *draft) apply(name word, given nativeParameter) {
	i, known := d.index[name.value]
	switch {
	case d.limits != nil && !known:
		var names []string
		for _, p := range d.params {
			names = append(names, p.Name)
		}
		d.failf(name.line, "the family has no parameter %q%s", name.value,
			cmp.Or(input.Suggest(name.value, names), "; it has "+strings.Join(names, ", ")))
		return
	case d.limits != nil && (given.Type.given() || given.When.given() || !given.Spelling.IsZero()):
		d.failf(name.line, "a built-in family's parameter keeps its type, condition and spelling; change its range, values or default")
		return
	case !known && !given.Type.given() && given.Range.line > 0:
		d.failf(name.line, "a range needs `type: real` or `type: integer`")
		return
	case !known:
		i = len(d.params)
		d.index[name.value] = i
		d.params = append(d.params, space.Param{Name: name.value, Kind: space.Categorical})
	}
	d.lines[i] = name.line
	p := &d.params[i]
	if faults := d.faults; given.Type.given() {
		if p.Kind = choice(d.nativeReader, "type", given.Type, nativeKinds); d.faults > faults {
			return
		}
	}
	if !known && p.Numeric() && given.Range.line == 0 && !given.Value.given() {
		d.failf(name.line, "%s needs bounds, such as `range: [0, 100]`", name.value)
	}
	d.setDomain(p, given, known)
	p.When, p.Help = cmp.Or(given.When.value, p.When), cmp.Or(given.Help.value, p.Help)
	if given.Default.given() {
		p.Default = given.Default.value
	}
	if given.Log.given() {
		p.Log = given.Log.value
	}
	if given.Digits.given() {
		p.Digits = given.Digits.value
	}
	d.checkLimits(*p, name.line)
	d.setSpelling(*p, input.Resolve(&given.Spelling))
}

// setDomain sets the bounds or values, and moves an earlier default into them.
func (d *draft) setDomain(p *space.Param, given nativeParameter, known bool) {
	bounds, values := given.Range, given.Values
	if fixed := given.Value; fixed.given() {
		if bounds.line > 0 || values.line > 0 {
			d.failf(fixed.line, "`value` fixes the parameter; remove it, or the range or values beside it")
		}
		if p.Default = fixed.value; p.Numeric() {
			bounds, p.Log = words{items: []word{fixed, fixed}, line: fixed.line}, false
		} else {
			values = words{items: []word{fixed}, line: fixed.line}
		}
	}
	switch {
	case p.Numeric() && values.line > 0:
		d.failf(values.line, "a parameter of type %v takes `range: [low, high]`, not values", p.Kind)
	case !p.Numeric() && bounds.line > 0:
		d.failf(bounds.line, "a parameter of type %v takes `values`, not a range", p.Kind)
	case bounds.line > 0 && len(bounds.items) != 2:
		d.failf(bounds.line, "a range has two bounds, such as [0, 100]")
	case bounds.line > 0:
		p.Low, p.LowExpr = d.bound(bounds.items[0])
		p.High, p.HighExpr = d.bound(bounds.items[1])
		if x, err := strconv.ParseFloat(p.Default, 64); err == nil && p.LowExpr+p.HighExpr == "" {
			p.Default = strconv.FormatFloat(min(max(x, p.Low), p.High), 'f', -1, 64)
		}
	case values.line > 0:
		d.setValues(p, values.texts(), known)
	}
}

func (d *draft) setValues(p *space.Param, values []string, known bool) {
	if p.Kind == space.Boolean {
		values, p.Default = booleans(values), booleans([]string{p.Default})[0]
	}
	for _, value := range values {
		if known && d.limits == nil && !slices.Contains(p.Values, value) {
			d.Notes = append(d.Notes, fmt.Sprintf("%s gets the value %q, which its parameter file does not list", p.Name, value))
		}
	}
	if p.Values = values; known && len(values) > 0 && p.Default != "" && !slices.Contains(values, p.Default) {
		p.Default = values[0]
	}
}

// booleans spells yes, On and the like as true and false.
func booleans(texts []string) []string {
	for i, text := range texts {
		if b, err := input.ParseBool(text); err == nil {
			texts[i] = strconv.FormatBool(b)
		}
	}
	return texts
}

// bound reads a number, or else an expression over other parameters.
func (d *draft) bound(given word) (number float64, expression string) {
	if x, err := strconv.ParseFloat(given.value, 64); err == nil && !math.IsNaN(x) {
		return x, ""
	}
	if n, err := input.ParseCount(given.value); err == nil {
		return float64(n), ""
	}
	if d.limits != nil || strings.TrimSpace(given.value) == "" {
		d.failf(given.line, "%q is not a number", given.value)
	}
	return 0, given.value
}

// checkLimits keeps a built-in family's parameter to the values that its code can run with.
func (d *draft) checkLimits(p space.Param, line int) {
	if d.limits == nil {
		return
	}
	i, _ := d.limits.Index(p.Name)
	limit := d.limits.Params()[i]
	unknown := func(value string) bool { return !slices.Contains(limit.Values, value) }
	if p.Numeric() && (p.Low < limit.Low || p.High > limit.High) || slices.ContainsFunc(p.Values, unknown) {
		d.failf(line, "%s must stay within %s", p.Name, limit.Domain())
	}
}
