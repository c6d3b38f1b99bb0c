package table

import (
	"slices"
	"strings"
)

// Changes returns the values of the row that are not its defaults, with the family if that is not the
// baseline's. Where the defaults are not known, that is the whole configuration.
func (r Row) Changes() Config {
	if r.Defaults == nil || r.Defaults.family != r.Config.family {
		return r.Config
	}
	changes := Config{values: r.Config.without(*r.Defaults)}
	if r.Replaces != "" {
		changes.family = r.Config.family
	}
	return changes
}

// without returns the values that other does not have too.
func (c Config) without(other Config) []Value {
	return slices.DeleteFunc(c.Values(), func(v Value) bool {
		theirs, ok := other.Get(v.Name)
		return ok && v.Equal(theirs)
	})
}

// Bare returns the family without any value.
func (c Config) Bare() Config { return Config{family: c.family} }

// Common returns the values on which configurations of one family agree.
func Common(configs []Config) Config {
	common := Config{family: configs[0].family, values: configs[0].Values()}
	for _, other := range configs[1:] {
		common.values = slices.DeleteFunc(common.values, func(v Value) bool {
			theirs, ok := other.Get(v.Name)
			return !ok || !v.Equal(theirs)
		})
	}
	return common
}

// A Change is a value with the one that it replaces, which is "" if there was none, or no single one.
type Change struct{ Name, Value, Was string }

// Changed lists Changes for a reader, without the family.
func (r Row) Changed() []Change {
	var changes []Change
	for _, v := range r.Changes().values {
		change := Change{Name: v.Name, Value: v.shown()}
		if r.Defaults != nil && r.Defaults.family == r.Config.family {
			if was, ok := r.Defaults.Get(v.Name); ok {
				change.Was = was.shown()
			}
		}
		changes = append(changes, change)
	}
	return changes
}

// ChangeNote follows the changes, and says what else the row holds. It may be "".
func (r Row) ChangeNote() string {
	var notes []string
	switch changed := len(r.Changes().values); {
	case r.Defaults == nil:
	case r.Replaces != "" && changed == 0:
		notes = append(notes, "with its defaults")
	case changed == 0:
		notes = append(notes, "unchanged")
	}
	if r.Replaces != "" {
		notes = append(notes, "in place of "+r.Replaces)
	}
	return strings.Join(notes, ", ")
}

// describeChanges is the row's cell in a terminal.
func (r Row) describeChanges() string {
	const mostWithOldValue = 6
	changes, separator := r.Changed(), " "
	var words []string
	for _, c := range changes {
		word := c.Name + "=" + c.Value
		if c.Was != "" && len(changes) <= mostWithOldValue {
			word, separator = word+" (was "+c.Was+")", "\n"
		}
		words = append(words, word)
	}
	text := strings.TrimSpace(r.Config.family + " " + strings.Join(words, separator))
	if note := r.ChangeNote(); note != "" && words != nil {
		return text + "\n" + note
	} else if note != "" {
		return strings.TrimSpace(text + " " + note)
	}
	return text
}
