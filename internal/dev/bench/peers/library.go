package peers

import (
	"bufio"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"racetune/instances"
	"racetune/instances/generate"
	"racetune/solvers"
)

// generated holds the instances that are made, not read.
var generated = map[string]generate.Generator{
	"w2sat-4000-r2": generate.KSAT{Variables: 4000, Clauses: 8000, K: 2, MaxWeight: 10},
	"w2sat-4000-r8": generate.KSAT{Variables: 4000, Clauses: 32000, K: 2, MaxWeight: 10},
	"w3sat-4000-r6": generate.KSAT{Variables: 4000, Clauses: 24000, K: 3, MaxWeight: 10},
	"w3sat-4000-r8": generate.KSAT{Variables: 4000, Clauses: 32000, K: 3, MaxWeight: 10},
	"3sat-50000":    generate.KSAT{Variables: 50_000, Clauses: 210_000, K: 3},
	"5sat-500":      generate.KSAT{Variables: 500, Clauses: 10_500, K: 5},
	"frb59-26":      generate.ModelRB{Groups: 59, Size: 26},
	"3sat-100k":     generate.KSAT{Variables: 100_000, Clauses: 400_000, K: 3},
	"3sat-1M":       generate.KSAT{Variables: 1_000_000, Clauses: 4_000_000, K: 3},
	"long-clause":   longClause{},
}

// longClause is a random formula with one more clause, of 100,000 literals.
type longClause struct{}

func (longClause) Generate(seed uint64) (*instances.Formula, error) {
	const variables = 100_000
	random, err := generate.KSAT{Variables: variables, Clauses: 4 * variables, K: 3}.Generate(seed)
	if err != nil {
		return nil, err
	}
	var b instances.Builder
	for i := range random.Clauses() {
		b.AddSoft(1, random.Clause(i)...)
	}
	long := make([]int32, variables)
	for v := range long {
		long[v] = int32(v + 1)
	}
	b.AddSoft(1, long...)
	return b.Formula()
}

// Library reads instances, and writes them in the forms that the peers read.
type Library struct {
	folder, scratch string
	problems        map[string]*solvers.Problem
}

// NewLibrary reads from a folder of instances.
func NewLibrary(folder string) (*Library, error) {
	scratch, err := os.MkdirTemp("", "racetune-speed-")
	return &Library{folder, scratch, map[string]*solvers.Problem{}}, err
}

// Close removes the written files.
func (l *Library) Close() { os.RemoveAll(l.scratch) }

// ShortName is an instance's name in a table.
func ShortName(name string) string {
	short, _, _ := strings.Cut(path.Base(name), ".cnf")
	short, _, _ = strings.Cut(short, ".wcnf")
	return short[:min(len(short), 28)]
}

func (l *Library) formula(name string) (*instances.Formula, error) {
	if generator, made := generated[name]; made {
		return generator.Generate(1)
	}
	return instances.Load(filepath.Join(l.folder, name+".gz"))
}

// Problem returns the named instance, prepared once.
func (l *Library) Problem(name string) (*solvers.Problem, error) {
	if l.problems[name] == nil {
		formula, err := l.formula(name)
		if err != nil {
			return nil, err
		}
		l.problems[name] = solvers.Prepare(formula)
	}
	return l.problems[name], nil
}

// File writes an instance one clause a line. With top it is always a WCNF with a
// top weight; without, it is a CNF if it has no weights. No peer reads all forms.
func (l *Library) File(name string, top bool) (string, error) {
	target := filepath.Join(l.scratch, fmt.Sprintf("%s-%t", ShortName(name), top))
	if _, err := os.Stat(target); err == nil {
		return target, nil
	}
	formula, err := l.formula(name)
	if err != nil {
		return "", err
	}
	file, err := os.Create(target)
	if err != nil {
		return "", err
	}
	defer file.Close()
	out := bufio.NewWriter(file)
	writeFormula(out, formula, top)
	return target, out.Flush()
}

func writeFormula(out *bufio.Writer, f *instances.Formula, withTop bool) {
	top := uint64(1)
	for i := range f.Clauses() {
		top += f.Weight(i)
	}
	weighted := withTop || f.Features().MaxWeight > 1
	switch {
	case withTop:
		fmt.Fprintf(out, "p wcnf %d %d %d\n", f.Variables(), f.Clauses(), top)
	case weighted:
		fmt.Fprintf(out, "p wcnf %d %d\n", f.Variables(), f.Clauses())
	default:
		fmt.Fprintf(out, "p cnf %d %d\n", f.Variables(), f.Clauses())
	}
	for i := range f.Clauses() {
		line := out.AvailableBuffer()
		if f.Hard(i) {
			line = append(strconv.AppendUint(line, top, 10), ' ')
		} else if weighted {
			line = append(strconv.AppendUint(line, f.Weight(i), 10), ' ')
		}
		for _, literal := range f.Clause(i) {
			line = append(strconv.AppendInt(line, int64(literal), 10), ' ')
		}
		_, _ = out.Write(append(line, "0\n"...)) // Flush reports the error
	}
}
