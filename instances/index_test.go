package instances_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"racetune/instances"
	"racetune/internal/dev/testenv"
)

// TestPublicInstances checks every listed file against its counts, and the tiny ones against
// their optimal costs.
func TestPublicInstances(t *testing.T) {
	root := testenv.Shared(t, "instances")
	index, err := os.ReadFile(filepath.Join(root, "INDEX.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(index)), "\n")[1:] {
		row := strings.Split(line, "\t")
		name, family, variables, clauses, best := row[0], row[1], row[3], row[4], row[5]
		if testing.Short() && family != "format" && family != "ii" {
			continue
		}
		f, err := instances.Load(filepath.Join(root, name))
		if err != nil {
			t.Error(err)
			continue
		}
		if strconv.Itoa(f.Variables()) != variables || strconv.Itoa(f.Clauses()) != clauses || len(f.Notes()) > 0 {
			t.Errorf("%s: %d variables, %d clauses, notes %q; listed are %s and %s", name, f.Variables(), f.Clauses(), f.Notes(), variables, clauses)
		}
		if family == "format" && f.Variables() < 16 {
			if got := optimum(f); got != best {
				t.Errorf("%s: the optimum is %s, listed is %s", name, got, best)
			}
		}
	}
}

// optimum tries every assignment, and returns "-" if none meets the hard clauses.
func optimum(f *instances.Formula) string {
	best, found := uint64(0), false
	assignment := make([]bool, f.Variables())
	for bits := range 1 << f.Variables() {
		for v := range assignment {
			assignment[v] = bits>>v&1 == 1
		}
		if cost, falseHard := f.Cost(assignment); falseHard == 0 && (!found || cost < best) {
			best, found = cost, true
		}
	}
	if !found {
		return "-"
	}
	return strconv.FormatUint(best, 10)
}
