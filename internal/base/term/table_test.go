package term

import (
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"
	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
)

func TestTableFitsAndLosesNothing(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		cells := rapid.SliceOfN(rapid.StringMatching(`[ab語 \n\x1b]{0,150}`), 4, 4).Draw(t, "cells")
		var out strings.Builder
		Table(&out, []string{"1", "2", "3", "4"}, [][]string{cells})
		for line := range strings.Lines(out.String()) {
			if runewidth.StringWidth(line) > Width || strings.Contains(line, "\x1b") {
				t.Fatalf("line %q is too wide or holds an escape", line)
			}
		}
		for _, letter := range []string{"a", "b", "語"} {
			if got, want := strings.Count(out.String(), letter), strings.Count(strings.Join(cells, ""), letter); got != want {
				t.Fatalf("%d of %d times %s printed", got, want, letter)
			}
		}
	})
}
