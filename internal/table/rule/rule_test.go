package rule

import (
	"reflect"
	"strings"
	"testing"

	"github.com/expr-lang/expr"
	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
	"racetune/internal/scenario/features"
)

func mustParse(t *testing.T, text string) Rule {
	t.Helper()
	r, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestParseGivesOneSpelling(t *testing.T) {
	for text, want := range map[string]string{
		"k==2 and weight_spread<800":  "k == 2 && weight_spread < 800",
		"100 <= variables < 1_000":    "variables >= 100 && variables < 1000",
		"k in [2, 3] && ratio > 4.25": "(k == 2 || k == 3) && ratio > 4.25",
		"k not in [2]":                "!(k == 2)",
		"a > -1e-7 or not (b < 1e20)": "a > -1e-07 || !(b < 1e+20)",
		"`n-vars` > 5 && `in` == 'x'": "`n-vars` > 5 && `in` == \"x\"",
		"é == 'é' && `ü x` < 1":       "`é` == \"é\" && `ü x` < 1",
		"len > 1 && max < 2":          "len > 1 && max < 2",
		"TRUE":                        "true",
		"true && k == 2":              "k == 2",
		"k in []":                     "false",
	} {
		if got := mustParse(t, text).String(); got != want {
			t.Errorf("%s reads as %s, want %s", text, got, want)
		}
	}
}

func TestParseNamesTheFault(t *testing.T) {
	for text, want := range map[string]string{
		"":                               "empty",
		"k = 2":                          "write ==",
		"k <":                            "ends too early",
		"k":                              "not a condition",
		"clauses / variables > 4":        "one feature with a number",
		"kind == random":                 "quoted text",
		"k < '3'":                        "orders a text",
		"k in 2..3":                      "a list must follow",
		"ratio < 4,2":                    "column 10",
		strings.Repeat("!", 40) + "true": "nested",
		strings.Repeat("(", 1<<20):       "longer than",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", text, err, want)
		}
	}
}

func TestMissingAndMistypedValuesFailEveryComparison(t *testing.T) {
	set := features.Set{{Name: "kind", Text: "grid"}, {Name: "n", Number: 0}}
	for text, want := range map[string]bool{
		"absent != 1": false, "absent < 1": false, `absent != "x"`: false, "!(absent == 1)": true,
		"kind == 0": false, "kind != 1": false, `n != "x"`: false, `kind == "grid"`: true, "N == 0": true,
	} {
		if got := mustParse(t, text).Holds(set); got != want {
			t.Errorf("%s is %v", text, got)
		}
	}
}

func TestExplainGivesOnlyTheDecidingValues(t *testing.T) {
	set := features.Set{{Name: "k", Number: 3}, {Name: "n", Number: 10}}
	for text, want := range map[string]string{
		"k == 2 && n < 20":          "k is 3",
		"k == 3 && n < 20":          "k is 3, n is 10",
		"k == 2 || n < 20":          "n is 10",
		"!(k == 3 && absent == 1)":  "absent is missing",
		"k == 1 || k == 2 || n < 0": "k is 3, n is 10",
	} {
		if got := mustParse(t, text).Explain(set); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestOf(t *testing.T) {
	got := Of([]features.Condition{{Feature: "k", Op: "<", Number: 2.5}, {Feature: "kind", Op: "!=", Text: "grid"}})
	if want := `k < 2.5 && kind != "grid"`; got.String() != want || !Of(nil).IsAlways() {
		t.Errorf("got %s and %s", got, Of(nil))
	}
}

func drawRule(t *rapid.T, leaf *rapid.Generator[Rule], depth int) Rule {
	switch kind := Kind(rapid.IntRange(0, 3).Draw(t, "kind")); {
	case depth == 0 || kind == Number:
		return leaf.Draw(t, "leaf")
	case kind == Not:
		return Rule{Kind: Not, Terms: []Rule{drawRule(t, leaf, depth-1)}}
	default:
		terms := make([]Rule, rapid.IntRange(0, 3).Draw(t, "terms"))
		for i := range terms {
			terms[i] = drawRule(t, leaf, depth-1)
		}
		return join(kind, terms...)
	}
}

var operators = rapid.SampledFrom([]string{"==", "!=", "<", "<=", ">", ">="})

func TestAnyRuleSurvivesItsSpelling(t *testing.T) {
	leaf := rapid.Custom(func(t *rapid.T) Rule {
		name := rapid.StringN(1, 6, -1).Draw(t, "name")
		if rapid.Bool().Draw(t, "text") {
			return Rule{Kind: Text, Condition: features.Condition{Feature: name, Op: "==", Text: rapid.String().Draw(t, "value")}}
		}
		return Rule{Kind: Number, Condition: features.Condition{Feature: name, Op: operators.Draw(t, "op"), Number: rapid.Float64().Draw(t, "value")}}
	})
	property.Check(t, func(t *rapid.T) {
		want := drawRule(t, leaf, 3)
		if got, err := Parse(want.String()); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%s reads as %s, %v", want, got, err)
		}
	})
}

func TestHoldsAgreesWithTheExprEvaluator(t *testing.T) {
	small := rapid.Map(rapid.IntRange(-2, 2), func(n int) float64 { return float64(n) / 2 })
	leaf := rapid.Custom(func(t *rapid.T) Rule {
		name := rapid.SampledFrom([]string{"a", "b"}).Draw(t, "name")
		return Rule{Kind: Number, Condition: features.Condition{Feature: name, Op: operators.Draw(t, "op"), Number: small.Draw(t, "value")}}
	})
	property.Check(t, func(t *rapid.T) {
		r, a, b := drawRule(t, leaf, 3), small.Draw(t, "a"), small.Draw(t, "b")
		want, err := expr.Eval(r.String(), map[string]float64{"a": a, "b": b})
		if got := r.Holds(features.Set{{Name: "a", Number: a}, {Name: "b", Number: b}}); err != nil || got != want {
			t.Fatalf("%s is %v, want %v (%v)", r, got, want, err)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add("k == 2 && weight_spread < 800")
	f.Add("!(`a b` in ['x', 1e3]) or 1 < k <= 3")
	f.Fuzz(func(t *testing.T, text string) {
		r, err := Parse(text)
		if err != nil || len(r.String()) > maxLength {
			return
		}
		if again, err := Parse(r.String()); err != nil || again.String() != r.String() {
			t.Fatalf("%s reads as %s, %v", r, again, err)
		}
	})
}
