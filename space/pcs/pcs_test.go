package pcs

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/base/input"
	"racetune/internal/dev/testenv/property"
	"racetune/space"
)

func TestDeclarations(t *testing.T) {
	for line, want := range map[string]string{
		"@1:F:q{a,b/c}[a]i":             "categorical {a, b/c}",
		"a ORDINAL {lo, hi} [lo]":       "ordinal {lo, hi}",
		"a {0,1,2,3} [0]":               "categorical {0, 1, 2, 3}",
		"a {1,2,4,8} [1]":               "ordinal {1, 2, 4, 8}",
		"a {0.0,0.25..1.0} [0.5]":       "ordinal {0.00, 0.25, 0.50, 0.75, 1.00}",
		"a [1,18000000000] [5] il":      "integer [1, 18000000000] log",
		"a real [1e-5, 1] [1]log # why": "real [0.00001, 1] log",
		"a integer [1,1] [1]":           "integer [1, 1]",
	} {
		s, err := Parse("x.pcs", line)
		if err != nil {
			t.Errorf("%s: %v", line, err)
		} else if p := s.Params()[0]; p.Kind.String()+" "+p.Domain() != want {
			t.Errorf("%s gives %v %s, want %s", line, p.Kind, p.Domain(), want)
		}
	}
}

const declarations = `a {x, y} [x]
level ordinal {low, mid, high} [low]
k {1, 2, 10} [1]
n [0, 9] [0]i
sub-p {p, q} [q]
only {z} [z]
Conditionals:
only | a in {x}
`

// outcome says whether sub-p is active under settings such as "a=y n=2", or that they are forbidden.
func outcome(s *space.Space, text string) string {
	var settings []space.Setting
	for field := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(field, "=")
		settings = append(settings, space.Setting{Name: name, Value: value})
	}
	c, err := s.Parse(settings)
	if errors.Is(err, space.ErrForbidden) {
		return "forbidden"
	}
	return fmt.Sprint(c.Active("sub-p"), err)
}

func TestConditionsAndRules(t *testing.T) {
	const active, inactive, forbidden = "true <nil>", "false <nil>", "forbidden"
	for _, c := range [][3]string{
		{"sub-p | level > low", "level=high", active},
		{"sub-p | level < mid", "level=high", inactive},
		{"sub-p | a == x || n > 5 && k == 2", "a=x", active},
		{"sub-p | a == x || n > 5\nsub-p | k in {2, 10}", "a=x", inactive},
		{"sub-p | only != z || only == z", "a=y", inactive},
		{"sub-p | n in {1, 2.0}", "n=2", active},
		{"{a=y, sub-p=p}", "a=y sub-p=p", forbidden},
		{"{a=y, sub-p=p}\nsub-p | a in {x}", "a=y sub-p=p", inactive},
		{"{a=y, only=z}", "a=y", forbidden},
		{"{a == y && n >= 0}\nn | a == x", "a=y", forbidden},
		{"{a == y && n != 5}\nn | a == x", "a=y", active},
		{"{k > 9}", "k=10", forbidden},
		{"{(n > 2*k || level >= high) && (a != y)}", "n=5 k=2", forbidden},
		{"{(n > 2*k || level >= high) && (a != y)}", "n=4 k=2 level=mid", active},
		{"{y == a && abs(n - k) % 2 == 0}", "a=y n=3", forbidden},
	} {
		s, err := Parse("x.pcs", declarations+c[0])
		if err != nil {
			t.Errorf("%s: %v", c[0], err)
		} else if got := outcome(s, c[1]); got != c[2] {
			t.Errorf("%q with %s gives %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

func TestFaults(t *testing.T) {
	for line, want := range map[string]string{
		"b {x, y}":                  ":9: parameter b: write its domain",
		"b {x} [y]":                 `:9: parameter b: its default "y"`,
		"b [-1, 1] [0] log":         ":9: parameter b: a log scale",
		"b real {x} [x]":            ":9: parameter b: it must be",
		"b {0,1..1000000} [0]":      ":9: parameter b: its range of values",
		"b [0, one] [0]\nn | b > 0": ":9: parameter b: its range",
		"a {x} [x]":                 ":9: parameter a: it is declared twice",
		"n | levl == low":           `:9: there is no parameter "levl"; did you mean "level"?`,
		"n | a > x":                 ":9: a is categorical",
		"n | a in {w}":              `:9: "w" is not a value of a`,
		"a | only == z":             ":1: parameter a: it depends on itself",
		"{a == w}":                  `:9: "w" is not a value of a`,
		"{a=y":                      ":9: a forbidden rule ends",
		"{a=y}\n{n=0}\n{k=2}":       ":10: with all defaults",
	} {
		if _, err := Parse("x.pcs", declarations+line); !input.IsBad(err) || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%q: got %v, want only %s", line, err, want)
		}
	}
}

func TestAnyNamesInAnyOrder(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := rapid.SliceOfNDistinct(rapid.StringMatching("[a-c@:'\"`\\\\+-]{1,4}").Filter(func(word string) bool { return !quotedWord.MatchString(word) }), 4, 4, rapid.ID).Draw(t, "words")
		lines := []string{"%[1]s {%[3]s,%[4]s} [%[3]s]", "%[2]s [0,1] [1]", "%[2]s | %[1]s in {%[4]s}", "{%[1]s=%[4]s, %[2]s=0}"}
		s, err := Parse("x.pcs", fmt.Sprintf(strings.Join(rapid.Permutation(lines).Draw(t, "order"), "\n"), w[0], w[1], w[2], w[3]))
		if err != nil {
			t.Fatal(err)
		}
		off, _ := s.Default()
		on, _ := off.With(w[0], w[3])
		if _, err := on.With(w[1], "0"); off.Active(w[1]) || !on.Active(w[1]) || !errors.Is(err, space.ErrForbidden) {
			t.Fatalf("got %v, %v, %v", off, on, err)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add(declarations + "r {0,0.5..2} [1]\nsub-p | level > low && n != 1 || k in {2}\n{a=y, k=2}\n{(n > 2*k) && a == y}")
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Parse("x.pcs", text)
		if err != nil {
			if !input.IsBad(err) {
				t.Errorf("%v does not name a file", err)
			}
			return
		}
		if c, ok := s.Default(); !ok || slices.ContainsFunc(c.Unit(), func(u float64) bool { return u < 0 || u > 1 }) {
			t.Errorf("the default is %v, %v", c, ok)
		}
	})
}

func TestLimits(t *testing.T) {
	for line, want := range map[string]string{"p%d {0,1..9999} [0]\n": "limit of 8 MB", "p%d [0,1] [0]\n": ":10001: there are more parameters"} {
		var text strings.Builder
		for i := range 2 * space.MaxParams {
			fmt.Fprintf(&text, line, i)
		}
		if _, err := Parse("x.pcs", text.String()); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%s: got %.200v", line, err)
		}
	}
}
