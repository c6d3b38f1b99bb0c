// Package features holds the named properties of instances on which a table's
// rules are written: the built-in ones of a formula, or the user's own from a
// CSV file. It also has the conditions on them, and names a row.
package features

import (
	"slices"
	"strconv"
	"strings"
)

// Value is one feature of one instance: a text if Text is not empty, else a finite number.
type Value struct {
	Name   string  `json:"name"`
	Number float64 `json:"number,omitempty"`
	Text   string  `json:"text,omitempty"`
}

// IsText reports whether the value is a text and not a number.
func (v Value) IsText() bool { return v.Text != "" }

// String gives the value without its name.
func (v Value) String() string {
	if v.IsText() {
		return v.Text
	}
	return strconv.FormatFloat(v.Number, 'f', -1, 64)
}

// Set is the features of one instance, simplest first. A missing value is absent.
type Set []Value

// Get returns the named feature, in any letter case, and false if it is missing.
func (s Set) Get(name string) (Value, bool) {
	for _, v := range s {
		if strings.EqualFold(v.Name, name) {
			return v, true
		}
	}
	return Value{}, false
}

// Number returns the named feature, and false if it is missing or a text.
func (s Set) Number(name string) (float64, bool) {
	v, ok := s.Get(name)
	return v.Number, ok && !v.IsText()
}

// Text returns the named feature, and false if it is missing or a number.
func (s Set) Text(name string) (string, bool) {
	v, _ := s.Get(name)
	return v.Text, v.IsText()
}

// With returns s followed by other. Where both have a feature, other's value counts.
func (s Set) With(other Set) Set {
	kept := slices.DeleteFunc(slices.Clone(s), func(v Value) bool {
		_, replaced := other.Get(v.Name)
		return replaced
	})
	return append(kept, other...)
}
