package export

import (
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"racetune/instances"
	"racetune/internal/dev/testenv"
	"racetune/internal/scenario/features"
	"racetune/internal/table"
)

// agreement exports every test table as t0, t1 and so on, and has a driver from
// testdata look up every formula in each. The driver then gives t0 the features of ownSets.
type agreement struct {
	dir, input, want string
	tables           int
}

func newAgreement(t *testing.T, format, fileName string) agreement {
	t.Helper()
	if testing.Short() {
		t.Skip("compiles code")
	}
	formulas := testFormulas()
	tables := testTables(formulas)
	a := agreement{dir: t.TempDir(), tables: len(tables), input: fmt.Sprintln(len(formulas))}
	for i, from := range tables {
		name := fmt.Sprint("t", i)
		writeFile(t, a.dir, strings.ReplaceAll(fileName, "NAME", name), exported(t, from, format, name))
	}
	for _, formula := range formulas {
		a.input += describe(formula)
		for _, from := range tables {
			a.want += answer(from, features.FromFormula(formula.Features()))
		}
	}
	for _, set := range ownSets() {
		a.want += answer(tables[0], set)
	}
	return a
}

// describe writes variables and clauses, then for each clause: hard, weight, length and literals.
func describe(formula *instances.Formula) string {
	header := formula.Variables()
	if header < 400 {
		header = 0 // the code must find the number itself
	}
	text := fmt.Sprintln(header, formula.Clauses())
	for i := range formula.Clauses() {
		hard := map[bool]int{true: 1}[formula.Hard(i)]
		text += fmt.Sprintln(hard, formula.Weight(i), len(formula.Clause(i)), strings.Trim(fmt.Sprint(formula.Clause(i)), "[]"))
	}
	return text
}

// forEach repeats a line for each table, with its name for NAME.
func (a agreement) forEach(line string) string {
	var text string
	for i := range a.tables {
		text += strings.ReplaceAll(line, "NAME", fmt.Sprint("t", i)) + "\n"
	}
	return text
}

func (a agreement) check(t *testing.T, driver ...string) {
	t.Helper()
	got, want := strings.Split(run(t, a.dir, a.input, driver...), "\n"), strings.Split(a.want, "\n")
	if len(got) != len(want) {
		t.Fatalf("%d answers, want %d", len(got), len(want))
	}
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("formula %d, table %d: got %q, want %q", i/a.tables, i%a.tables, must(hex.DecodeString(got[i])), must(hex.DecodeString(want[i])))
		}
	}
}

func driver(name string) string { return string(must(os.ReadFile(filepath.Join("testdata", name)))) }

func TestCAgreesWithLookup(t *testing.T) {
	cc := testenv.Program(t, "cc")
	a := newAgreement(t, "c", "NAME.h")
	writeFile(t, a.dir, "tables.h", a.forEach(`#include "NAME.h"`))
	writeFile(t, a.dir, "answers.h", a.forEach("ANSWER(NAME)"))
	writeFile(t, a.dir, "driver.c", driver("driver.c"))
	strict := []string{"-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-pedantic", "-Werror"}
	run(t, a.dir, "", append([]string{cc, "-std=c99", "driver.c", "-o", "driver", "-lm"}, strict...)...)
	a.check(t, "./driver")
	t.Run("as C++", func(t *testing.T) {
		run(t, a.dir, "", append([]string{testenv.Program(t, "c++"), "-xc++", "-std=c++11", "-fsyntax-only", "driver.c"}, strict...)...)
	})
}

func TestGoAgreesWithLookup(t *testing.T) {
	goTool := testenv.Program(t, "go")
	a := newAgreement(t, "go", "NAME/table.go")
	writeFile(t, a.dir, "go.mod", "module driver\n\ngo 1.18\n")
	writeFile(t, a.dir, "driver.go", driver("driver.go"))
	writeFile(t, a.dir, "answers.go", "package main\n"+a.forEach(`import "driver/NAME"`)+"func answerAll(variables int, clauses []clause) {\n"+
		a.forEach("{ r := NAME.Lookup(NAME.Measure(variables, convert[NAME.Clause](clauses))); show(r.Name, r.Family, r.Args) }")+"}\n")
	a.check(t, goTool, "run", ".")
}

func TestPythonAgreesWithLookup(t *testing.T) {
	python := testenv.Program(t, "python3")
	a := newAgreement(t, "python", "NAME.py")
	writeFile(t, a.dir, "driver.py", driver("driver.py"))
	a.check(t, python, "-W", "error", "driver.py", fmt.Sprint(a.tables))
}

func TestShellAgreesWithLookup(t *testing.T) {
	sh := testenv.Program(t, "sh")
	testenv.Program(t, "awk")
	check := func(from *table.Table, set features.Set) {
		words := []string{sh, "-euc", exported(t, from, "shell", "t") + `row=$(t_row "$@"); t_name "$row"; t_family "$row"
			show() { for word; do printf '%s\n' "$word"; done; }; t_run "$row" show`, "sh"}
		for _, name := range from.Features() {
			value, ok := set.Get(name)
			words = append(words, name+"="+map[bool]string{true: value.String()}[ok])
		}
		dir := t.TempDir()
		if got, want := hex.EncodeToString([]byte(run(t, dir, "", words...)))+"\n", answer(from, set); got != want || len(must(os.ReadDir(dir))) > 0 {
			t.Errorf("with %v: got %s, want %s", set, got, want)
		}
	}
	formulas := testFormulas()
	for i, from := range testTables(formulas) {
		for _, formula := range formulas[i : i+3] {
			check(from, features.FromFormula(formula.Features()))
		}
	}
	for _, set := range ownSets() {
		check(ownTable(), set)
	}
	check(awkwardTable(), features.Set{{Name: awkward, Text: awkward}})
}
