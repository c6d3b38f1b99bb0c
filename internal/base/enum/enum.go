// Package enum gives the values of small integer types their names in text.
package enum

import (
	"fmt"
	"slices"
)

// Name returns the name of value i.
func Name(names []string, i int) string {
	if i < 0 || i >= len(names) {
		return fmt.Sprintf("unknown(%d)", i)
	}
	return names[i]
}

// Parse sets into to the value that text names. what is the type, for the error.
func Parse[T ~int](into *T, what string, names []string, text []byte) error {
	i := slices.Index(names, string(text))
	if i < 0 {
		return fmt.Errorf("unknown %s %q: want one of %v", what, text, names)
	}
	*into = T(i)
	return nil
}
