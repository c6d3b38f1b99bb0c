package solvers

import (
	"flag"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"racetune/instances/generate"
	"racetune/space"
)

var record = flag.Bool("record", false, "write the runs of a new TickVersion to testdata")

// Tables, studies and baselines rely on a seed giving the same run for as long as TickVersion
// stays, on every processor and with or without assembly. Recorded runs hold us to that.
func TestRunsAreThoseOfTheTickVersion(t *testing.T) {
	var runs strings.Builder
	rng := rand.New(rand.NewPCG(1, 0))
	for _, generator := range []generate.Generator{
		generate.KSAT{Variables: 300, Clauses: 1400, K: 3},
		generate.KSAT{Variables: 200, Clauses: 1500, K: 2, Hard: 100, MaxWeight: 1e6, Planted: true},
		generate.KSAT{Variables: 3000, Clauses: 20_000, K: 3, MaxWeight: 10},
		generate.ModelRB{Groups: 20, Hard: true},
	} {
		formula := must(generator.Generate(1))
		problem := Prepare(formula)
		fmt.Fprintf(&runs, "%T%+[1]v\n", generator)
		note := func(name string, f *Family, config space.Config) {
			got := solve(t, problem, f, config, Options{Seed: 1, Ticks: 3e6})
			fmt.Fprintf(&runs, "\t%s: flips %d, ticks %d, cost %d, false hard %d, assignment %08x\n",
				name, got.Flips, got.Ticks, got.Cost, got.FalseHard, crc32.ChecksumIEEE(fmt.Append(nil, got.Assignment)))
		}
		for _, f := range all {
			note(f.Name, f, f.Published(formula.Features()))
		}
		composed := must(Find("composed"))
		for mix := range 12 {
			note(fmt.Sprint("mix ", mix), composed, must(composed.Space().Sample(rng)))
		}
	}
	file := fmt.Sprintf("testdata/runs-%d.txt", TickVersion)
	if *record {
		if err := os.WriteFile(file, []byte(runs.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	recorded := string(must(os.ReadFile(file)))
	for line := range strings.Lines(runs.String()) {
		if !strings.Contains(recorded, line) {
			t.Errorf("not in %s: %s", file, strings.TrimSpace(line))
		}
	}
	if t.Failed() {
		t.Log("For a new family, run this test with -record. For changed runs, raise TickVersion first.")
	}
}
