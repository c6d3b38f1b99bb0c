package irace

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/base/input"
	"racetune/internal/dev/testenv/property"
	"racetune/space"
)

const sample = `mode "--" c ("a #1", b , "", ) # a comment with "quotes"
size "-s" I, Log (2^0, 1e3) | mode != "" && !F
part "-p" r ("size / 2", min(size, 9))
fine "-f" r (0.00001, 1)
[Forbidden]
mode == "b " & size > 500
[global]
Digits = 2
`

func TestParse(t *testing.T) {
	file, err := Parse("p.txt", sample, Options{Digits: 9, Forbidden: []string{"fine > 0.9"}})
	if err != nil {
		t.Fatal(err)
	}
	want := []space.Param{
		{Name: "mode", Kind: space.Categorical, Values: []string{"a #1", "b ", ""}},
		{Name: "size", Kind: space.Integer, Low: 1, High: 1000, Log: true, When: `mode != "" && !FALSE`},
		{Name: "part", LowExpr: "size / 2", HighExpr: "min(size, 9)", Digits: 2},
		{Name: "fine", Low: 0.00001, High: 1, Digits: 5},
	}
	if got := file.Space.Params(); !reflect.DeepEqual(got, want) || len(file.Space.Forbidden()) != 2 {
		t.Errorf("got %+v and the rules %q", got, file.Space.Forbidden())
	}
	if !slices.EqualFunc(file.Notes, []string{`:1: as in irace, the value "b "`, ":2: && and ||", ":4: the bounds of fine"}, strings.Contains) {
		t.Errorf("got the notes %q", file.Notes)
	}
}

func TestEveryFaultHasItsLine(t *testing.T) {
	_, err := Parse("p.txt", `a-b "" c (x)
b --b c (x)
c "" x (1, 2)
d "" i (1, 2, 3)
e "" r (2, 1)
f "" c (x) b == 1
g "" c (x) | b == 1 & typo
h "" c (x,, y)
[forbidden]
grepl("x", g)
[global]
digits = 16
[other]`, Options{})
	want := []string{
		":1: a parameter starts", ":2: parameter b: its switch", ":3: parameter c: its type", ":4: parameter d: a number takes two",
		":5: parameter e: its lower", ":6: parameter f: its domain", `:7: parameter g: in its condition, there is no parameter "typo"`,
		":8: parameter h: a value is missing", ":10: forbidden rule", ":12: [global] takes", ":13: unknown section",
	}
	if !input.IsBad(err) || !slices.EqualFunc(strings.Split(err.Error(), "\n"), want, strings.Contains) {
		t.Errorf("got\n%v", err)
	}
}

func TestConfigurations(t *testing.T) {
	file, _ := Parse("p.txt", `a "" c (x, "y z")`+"\n"+`n "" i (1, 9) | a == "x"`+"\n"+`k "" c (1)`, Options{Forbidden: []string{"n == 9"}})
	for text, want := range map[string]string{
		"N a\n2 x\n<NA> 'y z'":     `[a=x n=2 k=1 a="y z" k=1] []`,
		".ID. a n\n1 17 x 2":       "[a=x n=2 k=1] []",
		"a n\n\"y z\" 3":           "c.txt:2: n is inactive here",
		"a n\nx 2\n\nx 2.0 # same": "c.txt:4: this repeats line 2",
		"a n\nx 9":                 "c.txt:2: the configuration is forbidden",
		"a n\nx NA":                "c.txt:2: parameter n: it is active",
		"a n\nx":                   "c.txt:2: 1 values for 2 columns",
		"a other\nx 1":             `c.txt:1: the column "other"`,
		"# nothing":                "it has no configurations",
	} {
		if got := fmt.Sprintln(parseConfigurations("c.txt", text, file.Space)); !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func TestQuotedValuesStayAsWritten(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		word := rapid.StringMatching(`[a-c ,|#()'\\]{0,5}`)
		label, values := word.Draw(t, "switch"), rapid.SliceOfNDistinct(word, 1, 5, rapid.ID).Draw(t, "values")
		gap := rapid.StringMatching(`[ \t]{0,2}`).Draw(t, "gap")
		file, err := Parse("p.txt", fmt.Sprintf(`p "%s" c%s("%s") | TRUE # "`, label, gap, strings.Join(values, `"`+gap+","+gap+`"`)), Options{})
		if err != nil || file.Switches["p"] != label || !slices.Equal(file.Space.Params()[0].Values, values) {
			t.Fatalf("got %+v, %v", file, err)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add(sample, "mode size part fine\n'a #1' 4 3 0.5\n\"\" NA NA 1")
	f.Fuzz(func(t *testing.T, parameters, configurations string) {
		file, err := Parse("p.txt", parameters, Options{})
		if err == nil {
			u := make([]float64, len(file.Space.Params()))
			for i := range u {
				u[i] = rand.New(rand.NewPCG(uint64(i), uint64(len(parameters)))).Float64()
			}
			if c, ok := file.Space.FromUnit(u); ok {
				if _, err := file.Space.Parse(c.Settings()); err != nil {
					t.Errorf("the space refuses its own %v: %v", c, err)
				}
			}
			_, _, err = parseConfigurations("c.txt", configurations, file.Space)
		}
		if err != nil && !input.IsBad(err) {
			t.Errorf("%v does not name a file", err)
		}
	})
}
