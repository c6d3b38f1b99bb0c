package rexpr

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv"
	"racetune/internal/dev/testenv/property"
)

func noVariables(name string) (Func, error) { return nil, fmt.Errorf("no variable %s", name) }

// asInR pairs expressions with what R prints for them, which TestTableIsWhatRSays checks.
var asInR = [][2]string{
	{`1 + 2 * 3`, "7"}, {`-2^2`, "-4"}, {`2^3^2`, "512"}, {`2^-1`, "0.5"}, {`7 - 2 - 1`, "4"}, {`2**3`, "8"},
	{`-7 %% 3`, "2"}, {`-7 %/% 2`, "-4"}, {`2 * 7 %% 4`, "6"}, {`1e5`, "1e+05"}, {`123456`, "123456"}, {`0.0001`, "1e-04"},
	{`0.1 + 0.2`, "0.3"}, {`1 / 0`, "Inf"}, {`5L`, "5"},
	{`"1" == 1`, "TRUE"}, {`"1.0" == 1`, "FALSE"}, {`"100000" == 100000`, "FALSE"}, {`"10" > 9`, "FALSE"},
	{`as.numeric("10") > 9`, "TRUE"}, {`"TRUE" == TRUE`, "TRUE"}, {`TRUE + TRUE`, "2"}, {`'a\'b' == "a'b"`, "TRUE"},
	{`NA == 1`, "NA"}, {`NA & FALSE`, "FALSE"}, {`NA & TRUE`, "NA"}, {`NA || TRUE`, "TRUE"}, {`NA | FALSE`, "NA"}, {`!NA`, "NA"},
	{`NA %in% c(1, 2)`, "FALSE"}, {`!NA %in% c(1)`, "TRUE"}, {`NA %in% c(1, NA)`, "TRUE"}, {`!1 == 2`, "TRUE"},
	{`TRUE | FALSE & FALSE`, "TRUE"}, {`"2" %in% 1:3`, "TRUE"}, {`2.5 %in% 1:3`, "FALSE"}, {`5 %in% c(1, 7:4)`, "TRUE"},
	{`-1 %in% -2:0`, "TRUE"}, {`1 %in% (1)`, "TRUE"}, {`1 == c(1)`, "TRUE"},
	{`round(2.5)`, "2"}, {`round(1.234, 2)`, "1.23"}, {`trunc(-1.5)`, "-1"}, {`ceiling(1.2)`, "2"}, {`min(3, 1, 2)`, "1"},
	{`max(1, NA)`, "NA"}, {`is.na(as.numeric("x"))`, "TRUE"}, {`ifelse(1 > 2, "a", "b")`, "b"}, {`isTRUE(NA)`, "FALSE"},
	{`file.path("a", paste0("b", 1))`, "a/b1"},
}

func TestValues(t *testing.T) {
	ours := [][2]string{{`"b" in ["a", "b"]`, "TRUE"}, {`1 in []`, "FALSE"}, {`"true" == true && !false`, "TRUE"}}
	for _, c := range append(ours, asInR...) {
		if got, err := Eval(c[0], noVariables); err != nil || got.String() != c[1] {
			t.Errorf("%s gives %v (%v), want %s", c[0], got, err, c[1])
		}
	}
}

func TestTableIsWhatRSays(t *testing.T) {
	var script, want strings.Builder
	for _, c := range asInR {
		fmt.Fprintf(&script, "writeLines(paste(%s))\n", c[0])
		fmt.Fprintln(&want, c[1])
	}
	r := exec.Command(testenv.Program(t, "Rscript"), "-")
	r.Stdin = strings.NewReader(script.String())
	if got, err := r.Output(); err != nil || string(got) != want.String() {
		t.Errorf("R printed %q (%v), want %q", got, err, want.String())
	}
}

func TestFaults(t *testing.T) {
	for source, want := range map[string]string{
		``: "ends too early", `(1`: "ends too early", `1 = 2`: "write ==", `1 2`: `unexpected "2" at character 3`,
		`"a`: "not closed", `"\q"`: `escape \q`, `1 $ 2`: `'$'`, `grepl(1)`: "grepl() is not supported",
		`1 == c(1, 2)`: "can only follow %in%", `abs(1, 2)`: "cannot take 2", `1e999`: "too large",
		strings.Repeat("(", 5000): "nested deeper than the limit", strings.Repeat("1+", MaxLength): "longer than the limit",
	} {
		if _, err := Eval(source, noVariables); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %s", source, err, want)
		}
	}
}

func TestAnyTextCanBeQuotedOrNamed(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		s := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"in", "NA", "true", "1a", ".5", "a-b", "`a`"})).Draw(t, "text")
		v, err := Eval(Name(s)+" == "+Quote(s), func(name string) (Func, error) { return Constant(Text(name)), nil })
		if err != nil || !v.IsTrue() {
			t.Fatalf("got %v, %v", v, err)
		}
	})
}

func FuzzExpression(f *testing.F) {
	for _, c := range asInR {
		f.Add("`a b` < x.1 | " + c[0])
	}
	f.Fuzz(func(t *testing.T, source string) {
		length := func(name string) (Func, error) { return Constant(Number(float64(len(name)))), nil }
		want, err := Eval(source, length)
		if err != nil || len(source) > MaxLength/10 {
			return
		}
		e, _ := Parse(source)
		respelled := e.Replace(func(name string) string { return " " + Name(name) + " " })
		if got, err := Eval(respelled, length); err != nil || got.String() != want.String() {
			t.Errorf("%q gives %v, but %q gives %v (%v)", source, want, respelled, got, err)
		}
	})
}
