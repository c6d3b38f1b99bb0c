package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/objective"
	"racetune/solvers"
	"racetune/space"
)

func (t *Table) settleRow(row *Row) error {
	faults := []error{t.settle(&row.Config)}
	if row.Defaults != nil {
		faults = append(faults, t.settle(row.Defaults))
	}
	for i := range row.Front {
		faults = append(faults, t.settle(&row.Front[i].Config))
		for _, name := range []string{objective.Cost, t.TradedMeasure()} {
			if _, given := row.Front[i].Values[name]; !given {
				faults = append(faults, input.Errorf(t.Source, row.line, "each point of a front needs the values of cost and of the table's trade_off"))
			}
		}
	}
	for i := range row.RunnersUp {
		faults = append(faults, t.settle(&row.RunnersUp[i].Config))
	}
	return errors.Join(faults...)
}

// settle takes the family out of a configuration that has just been read, and
// checks the parameters against what is known of that family.
func (t *Table) settle(c *Config) error {
	if _, lone := t.Program(""); !lone {
		c.takeFamily()
	}
	if program, ok := t.Program(c.family); ok {
		return t.settleNames(c, program.Parameters)
	}
	if family, err := solvers.Find(c.family); err == nil {
		c.family = family.Name
		return t.settleBuiltIn(c, family.Space().Params())
	}
	return nil // an outside program that only a scenario describes
}

// settleBuiltIn leaves ranges unchecked, since a scenario may have widened them.
func (t *Table) settleBuiltIn(c *Config, params []space.Param) error {
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Name
	}
	if err := t.settleNames(c, names); err != nil {
		return err
	}
	var faults []error
	for i := range c.values {
		v := &c.values[i]
		if fault := v.conform(params[slices.Index(names, v.Name)]); fault != "" {
			faults = append(faults, input.Errorf(t.Source, v.line, "%s cannot be %q%s", v.Name, v.Text, fault))
		}
	}
	return errors.Join(faults...)
}

// conform gives a value its parameter's type and spelling, or returns the end of a message.
func (v *Value) conform(p space.Param) (fault string) {
	switch {
	case p.Kind == space.Boolean:
		truth, err := input.ParseBool(v.Text)
		if err != nil {
			return "; write true or false"
		}
		v.Text, v.Type = strconv.FormatBool(truth), Boolean
	case p.Numeric():
		number, ok := numberOf(v.Text)
		if count, err := input.ParseCount(v.Text); err == nil && p.Kind == space.Integer {
			number, ok = numberOf(strconv.FormatUint(count, 10))
		}
		if !ok || p.Kind == space.Integer && number.Float() != math.Trunc(number.Float()) {
			return fmt.Sprintf("; it is %s, usually in %s", p.Kind, p.Domain())
		}
		v.Text, v.Type = number.Text, Number
	default:
		text, ok := spelling(v.Text, p.Values)
		if !ok {
			return options(v.Text, p.Values)
		}
		v.Text, v.Type = text, Text
	}
	return ""
}

// Warnings names what is odd about a table without being a fault: a family that
// is neither built in nor described, which may be misspelt.
func (t *Table) Warnings() []string {
	var names, warnings []string
	for _, family := range solvers.Families() {
		names = append(names, family.Name)
	}
	for i, row := range t.Rows {
		family := row.Config.family
		if _, described := t.Program(family); !described && family != "" && !slices.Contains(names, family) {
			warnings = append(warnings, t.faultf(i, "%q is no built-in family, so its parameters are not checked%s",
				family, input.Suggest(family, names)).Error())
		}
	}
	return warnings
}

func (c *Config) takeFamily() {
	at := slices.IndexFunc(c.values, func(v Value) bool { return strings.EqualFold(v.Name, familyKey) })
	if at < 0 {
		return
	}
	c.family = c.values[at].Text
	c.values = slices.Delete(c.values, at, at+1)
	for i := range c.values {
		if name, ok := strings.CutPrefix(c.values[i].Name, c.family+"."); ok && strings.EqualFold(name, familyKey) {
			c.values[i].Name = name
		}
	}
}

// settleNames gives each parameter its declared spelling.
func (t *Table) settleNames(c *Config, declared []string) error {
	var faults []error
	seen := map[string]bool{}
	for i := range c.values {
		v := &c.values[i]
		name, ok := spelling(v.Name, declared)
		switch {
		case !ok:
			faults = append(faults, input.Errorf(t.Source, v.line, "unknown parameter %q%s", v.Name, options(v.Name, declared)))
		case seen[name]:
			faults = append(faults, input.Errorf(t.Source, v.line, "parameter %q is set twice; keep one", name))
		}
		v.Name, seen[name] = name, true
	}
	return errors.Join(faults...)
}

// spelling finds a word among the declared ones: exactly, or else in another letter case.
func spelling(word string, declared []string) (string, bool) {
	if slices.Contains(declared, word) {
		return word, true
	}
	at := slices.IndexFunc(declared, func(name string) bool { return input.FoldKey(name) == input.FoldKey(word) })
	if at < 0 {
		return word, false
	}
	return declared[at], true
}

// options ends a message about an unknown word.
func options(word string, declared []string) string {
	const mostListed = 20
	if hint := input.Suggest(word, declared); hint != "" || len(declared) == 0 {
		return hint
	}
	if len(declared) > mostListed {
		declared = append(declared[:mostListed:mostListed], "...")
	}
	return "; choose from " + strings.Join(declared, ", ")
}
