package export

import (
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"racetune/instances"
	"racetune/internal/scenario/features"
	"racetune/internal/table"
	"racetune/internal/table/rule"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// awkward would end a string or a comment, or run something, in one format or another.
const awkward = "a\"'\\ */ ??/ $(touch x) `touch x` %s {{.}} <b>&|_#^~ é漢😀\n-- \\input{x} \"\"\"\\"

// awkwardTable has that text wherever a user can put text, and names that are keywords or collide.
func awkwardTable() *table.Table {
	q := strconv.Quote(awkward)
	when := rule.Rule{Kind: rule.Text, Condition: features.Condition{Feature: awkward, Op: "==", Text: awkward}}.String()
	return must(table.Parse("awkward.yaml", fmt.Sprintf(`
rows:
  - {name: %[1]s, when: %[2]q, config: {family: %[1]s, %[1]s: %[1]s, int: 1, class: true, a-b: -1e-7, a_b: 99999999999999999999}}
  - {name: "[second", when: "!(k == 2) && (hard_clauses > 0 || variables < 5)", config: {int: x, "9": false}}
  - {config: {}, test: {verdict: better, basis: effort, gain: 0.1, low: 0.05, high: 0.2}}
rival: %[1]s
test: {verdict: worse}`, q, when)))
}

// ownTable reads features that only the caller knows.
func ownTable() *table.Table {
	return must(table.Parse("own.yaml", `
rows:
  - {when: 'cities != 5 && layout == "road"', config: {p: 1}}
  - {when: 'layout != "road"', config: {p: 2}}
  - {when: 'not (cities >= 0)', config: {p: 3}}
  - {config: {p: 4}}`))
}

func ownSets() []features.Set {
	var sets []features.Set
	for _, cities := range []features.Set{nil, {{Name: "cities", Number: 5}}, {{Name: "cities", Number: 6}}} {
		for _, layout := range []features.Set{nil, {{Name: "layout", Text: "road"}}, {{Name: "layout", Text: "grid"}}} {
			sets = append(sets, cities.With(layout))
		}
	}
	return sets
}

// testFormulas cover empty formulas and clauses, unused variables, and weights beyond a float's precision.
func testFormulas() []*instances.Formula {
	random := rand.New(rand.NewPCG(1, 2))
	formulas := make([]*instances.Formula, 60)
	for i := range formulas {
		var b instances.Builder
		b.SetVariables(i % 7 * 400)
		heaviest := []uint64{1, 800, 801, 30000, 1 << 57}[i%5]
		for range i {
			literals := make([]int32, []int{2, 3, random.IntN(5)}[i%3])
			for j := range literals {
				literals[j] = (1 + random.Int32N(20)) * (2*random.Int32N(2) - 1)
			}
			if i%4 == 1 && random.IntN(3) == 0 || i == 2 {
				b.AddHard(literals...)
			} else {
				b.AddSoft([]uint64{1, heaviest, 1 + random.Uint64N(heaviest)}[random.IntN(3)], literals...)
			}
		}
		formulas[i] = must(b.Formula())
	}
	return formulas
}

// testTables has one table for each feature alone. Its thresholds are the formulas'
// own values, so an error in the last bit picks another row.
func testTables(formulas []*instances.Formula) []*table.Table {
	tables := []*table.Table{ownTable(), awkwardTable(), must(table.Open("paper")), must(table.Parse("", "rows: [{config: {}}]"))}
	var all []string
	for i, feature := range (instances.Features{}).List() {
		var values []float64
		for _, formula := range formulas {
			values = append(values, formula.Features().List()[i].Value)
		}
		slices.Sort(values)
		text := "rows:\n"
		for j, x := range slices.Compact(values) {
			exact := []string{"%[1]s == %[2]v", "%[1]s >= %[2]v && %[1]s <= %[2]v", "not (%[1]s != %[2]v || %[1]s > %[2]v)"}[j%3]
			text += fmt.Sprintf("- {when: '%s < %v', config: {}}\n", feature.Name, rule.FormatNumber(x))
			text += fmt.Sprintf("- {when: '"+exact+"', config: {}}\n", feature.Name, rule.FormatNumber(x))
		}
		tables = append(tables, must(table.Parse("", text+"- config: {}")))
		all = append(all, fmt.Sprintf("%s <= %v", feature.Name, formulas[30].Features().List()[i].Value))
	}
	return append(tables, must(table.Parse("", "rows: [{when: "+strings.Join(all, " && ")+", config: {}}, {config: {}}]")))
}

// answer is what the drivers print for a row: its name, family and arguments in hexadecimal.
func answer(t *table.Table, set features.Set) string {
	row := t.Match(set, "")
	var line string
	for _, word := range append([]string{t.Rows[row].Name, t.Rows[row].Config.Family()}, t.Args(row)...) {
		line += hex.EncodeToString([]byte(word + "\n"))
	}
	return line + "\n"
}

func writeFile(t *testing.T, dir, name, text string) {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func exported(t *testing.T, from *table.Table, format, name string) string {
	t.Helper()
	text, _, err := Text(from, format, Options{Name: name})
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func run(t *testing.T, dir, stdin string, words ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
	var stderr strings.Builder
	cmd.Dir, cmd.Stdin, cmd.Stderr = dir, strings.NewReader(stdin), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", words[0], err, out[max(0, len(out)-2000):], &stderr)
	}
	return string(out)
}
