package table

import (
	"errors"
	"slices"
	"strings"

	"racetune/internal/input"
)

func (t *Table) settleRow(row *Row) error {
	faults := []error{t.settle(&row.Config)}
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
	program, ok := t.Program(c.family)
	if !ok {
		return nil
	}
	return t.settleNames(c, program.Parameters)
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
