package space

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// anySpace draws parameters of every kind, in any order, with conditions on each other.
func anySpace(t *rapid.T) *Space {
	params := []Param{{Name: "top", Kind: Integer, Low: 1, High: 9}}
	for i := range rapid.IntRange(0, 6).Draw(t, "size") {
		p := Param{Name: fmt.Sprint("p-", i), Kind: Kind(rapid.IntRange(0, 4).Draw(t, "kind"))}
		switch {
		case p.Numeric():
			scale := math.Pow10(rapid.IntRange(-30*int(Integer-p.Kind), 9).Draw(t, "scale"))
			p.Low = scale * float64(rapid.IntRange(-3, 3).Draw(t, "low"))
			p.High = p.Low + scale*float64(rapid.IntRange(0, 1000).Draw(t, "width"))
			if p.Log = p.Low >= 0 && rapid.Bool().Draw(t, "log"); !p.Log && rapid.IntRange(0, 3).Draw(t, "dependent") == 0 {
				p.Low, p.HighExpr = 0, "top * 1.1"
			}
			p.Digits = rapid.SampledFrom([]int{0, 0, 2, 4}).Draw(t, "digits")
		case p.Kind != Boolean:
			p.Values = rapid.SliceOfNDistinct(rapid.StringN(0, 3, -1), 1, 4, rapid.ID).Draw(t, "values")
		}
		parent := "`" + rapid.SampledFrom(params).Draw(t, "parent").Name + "`"
		p.When = rapid.SampledFrom([]string{"", "top > 4", "!is.na(" + parent + ")", "is.na(" + parent + ")"}).Draw(t, "when")
		params = append(params, p)
	}
	return must(New(rapid.Permutation(params).Draw(t, "order"), "top == 7"))
}

func TestConfigurationsSurviveEveryForm(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		s := anySpace(t)
		if rapid.Bool().Draw(t, "union") {
			s = must(Union(Family{"a", s}, Family{"b c", anySpace(t)}))
		}
		c := must(s.Sample(rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))))
		family, own := c.Split()
		if own.Int("top") == 7 {
			t.Fatalf("%v is forbidden", c)
		}
		var stored Space
		if err := json.Unmarshal(must(json.Marshal(s)), &stored); err != nil {
			t.Fatal(err)
		}
		fromUnit, _ := s.FromUnit(c.Unit())
		for form, again := range map[string]Config{
			"text": must(s.Parse(c.Settings())), "JSON": must(stored.Parse(c.Settings())),
			"unit": fromUnit, "family": must(s.Join(family, own)),
		} {
			if again.Key() != c.Key() {
				t.Fatalf("by way of %s, %v became %v", form, c, again)
			}
		}
	})
}

func TestSamplesAreEvenOnTheirScale(t *testing.T) {
	s := must(New([]Param{
		{Name: "n", Kind: Integer, Low: 1, High: 4}, {Name: "r", Low: 0.01, High: 100, Log: true},
		{Name: "m", Kind: Integer, Low: 1, High: 15, Log: true}, {Name: "c", Kind: Ordinal, Values: []string{"1", "2", "3", "4"}},
	}))
	const draws = 20_000
	rng, hits := rand.New(rand.NewPCG(1, 1)), map[string]float64{}
	for range draws {
		c := must(s.Sample(rng))
		for event, happened := range map[string]bool{
			"n=1": c.Int("n") == 1, "n=4": c.Int("n") == 4, "r<0.1": c.Float("r") < 0.1, "m>=8": c.Int("m") >= 8, "c=4": c.Int("c") == 4,
		} {
			if hits[event] += 0; happened {
				hits[event]++
			}
		}
	}
	for event, n := range hits {
		if math.Abs(n/draws-0.25) > 0.012 {
			t.Errorf("%s has frequency %.3f, want 0.25", event, n/draws)
		}
	}
}

func TestNewReportsEveryFault(t *testing.T) {
	_, err := New([]Param{
		{Name: "a", Low: 2, High: 1}, {Name: "a"}, {Name: "b", Log: true, Low: -1, High: 1}, {Name: "c", Kind: Integer, High: 0.5},
		{Name: "d", Kind: Categorical, Values: []string{"x", "x"}}, {Name: "e", High: 1, Default: "2"},
		{Name: "noise", When: "noize > 1"}, {Name: "f", When: "g > 0"}, {Name: "g", HighExpr: "f"},
	}, "a >")
	var got []string
	for _, err := range err.(interface{ Unwrap() []error }).Unwrap() {
		if fault := new(Fault); errors.As(err, &fault) {
			got = append(got, fmt.Sprint(fault.Param, " ", fault.Rule, " ", fault.Reason))
		}
	}
	want := []string{
		"0 -1 parameter a: its lower", "1 -1 parameter a: it is declared twice", "log scale needs", "whole numbers", "listed twice",
		"default 2 is outside", `did you mean "noise"?`, "-1 0 forbidden rule", "7 -1 parameter f: it depends on itself",
	}
	if !slices.EqualFunc(got, want, strings.Contains) {
		t.Errorf("got %q", got)
	}
	if _, err := New(make([]Param, MaxParams+1)); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("too many parameters gave %v", err)
	}
}

var annealing = must(New([]Param{
	{Name: "steps", Kind: Integer, Low: 1, High: 100, Default: "50"},
	{Name: "burn", Kind: Integer, HighExpr: "steps / 2", Default: "20"},
	{Name: "rate", Kind: Ordinal, Values: []string{"0.50", "1.0", "2"}, Default: "2"},
	{Name: "reheat", Kind: Boolean, Default: "no"},
	{Name: "heat", High: 1, When: "reheat"},
}, "steps == 13"))

func TestParse(t *testing.T) {
	for setting, want := range map[Setting]string{
		{"steps", "1e1"}: "steps=10 burn=5 rate=2 reheat=false", {"rate", "0.5"}: "rate=0.50", {"heat", "9"}: "reheat=false",
		{"burn", "26"}: "26 is outside [0, 25]", {"steps", "1.5"}: "not a whole number", {"steps", "NaN"}: "not a number",
		{"rate", "3"}: "not one of", {"step", "1"}: `did you mean "steps"?`, {"reheat", "YES"}: "heat: it is active and has no default",
		{"steps", "13"}: "forbidden by the rule steps == 13",
	} {
		if c, err := annealing.Parse([]Setting{setting}); !strings.Contains(fmt.Sprint(c, err), want) {
			t.Errorf("%v gives %v, %v; want %s", setting, c, err, want)
		}
	}
}

func TestAdjust(t *testing.T) {
	union := must(Union(Family{"x", annealing}, Family{"y", annealing}))
	s := must(union.Adjust("y.steps", Range{Low: 200, High: 300}))
	s = must(s.Adjust("y.rate", Range{Values: []string{"1", "0.5"}}))
	s = must(s.Adjust("y.burn", Range{Values: []string{"7"}}))
	s = must(s.Adjust("family", Range{Values: []string{"y"}}))
	const want = "family=y y.steps=200 y.burn=7 y.rate=0.50 y.reheat=false"
	defaults, _ := s.Default()
	if joined := must(s.Join("y", must(annealing.Parse(nil)))); defaults.String() != want || joined.String() != want {
		t.Errorf("got %v and %v, want %s", defaults, joined, want)
	}
	for name, r := range map[string]Range{"x.rate": {High: 1}, "x.steps": {Low: 5, High: 1}, "family": {Values: []string{"z"}}, "z": {}} {
		if _, err := union.Adjust(name, r); err == nil {
			t.Errorf("%s took the range %v", name, r)
		}
	}
}

func TestSampleGivesUpWhenAllIsForbidden(t *testing.T) {
	if _, err := must(New([]Param{{Name: "x", High: 1}}, "x >= 0")).Sample(rand.New(rand.NewPCG(1, 1))); err == nil {
		t.Error("no error")
	}
}

func TestLogScaleFromZero(t *testing.T) {
	s := must(New([]Param{{Name: "n", Kind: Integer, High: 9999, Log: true}, {Name: "x", High: 1, Log: true}}))
	for u, want := range map[float64][2]string{0: {"0", "0"}, 0.07: {"0", "0.000090547"}, 0.51: {"108", "0.0108653"}, 1: {"9999", "1"}} {
		c, _ := s.FromUnit([]float64{u, u})
		if got := [2]string{c.Text("n"), c.Text("x")}; got != want {
			t.Errorf("at %v: %v, want %v", u, got, want)
		}
	}
}
