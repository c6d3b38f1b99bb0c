// Command papers repeats Table 5 of the AMLS paper, with its settings and its step limit for each row,
// and prints the results beside the published ones as Markdown.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"path/filepath"

	"racetune/instances"
	"racetune/internal/run/target"
	"racetune/solvers"
	"racetune/space"
)

// A result of Table 5 is the per cent of runs that succeed, and their mean steps.
type result struct{ success, steps float64 }

// table5 has the results of AMLS1, AMLS2 and AdaptG2WSAT+p.
var table5 = []struct {
	pattern string
	limit   uint64
	paper   [3]result
}{
	{"ais/ais8", 1e5, [3]result{{100, 15458}, {99, 20167}, {96, 31889}}},
	{"ais/ais10", 1e6, [3]result{{100, 224846}, {98, 318071}, {91, 323812}}},
	{"blocksworld/bw_large.a", 1e6, [3]result{{100, 11579}, {100, 6846}, {100, 9635}}},
	{"blocksworld/bw_large.b", 1e6, [3]result{{96, 254110}, {100, 138123}, {100, 81615}}},
	{"lran/f1000", 1e6, [3]result{{83, 397006}, {62, 431452}, {96, 419463}}},
	{"flat200/flat200-1", 1e6, [3]result{{100, 35797}, {100, 43960}, {100, 50662}}},
	{"flat200/flat200-2", 1e6, [3]result{{95, 321643}, {95, 248619}, {93, 343990}}},
	{"flat200/flat200-3", 1e6, [3]result{{100, 124379}, {100, 101609}, {99, 114717}}},
	{"flat200/flat200-4", 1e6, [3]result{{100, 192106}, {95, 217268}, {89, 361486}}},
	{"logistics/logistics.a", 1e6, [3]result{{100, 89405}, {100, 162293}, {100, 51440}}},
	{"logistics/logistics.b", 1e6, [3]result{{100, 133716}, {94, 292362}, {100, 50710}}},
	{"logistics/logistics.c", 1e7, [3]result{{100, 705501}, {100, 1319925}, {100, 107137}}},
	{"logistics/logistics.d", 1e7, [3]result{{4, 7843512}, {100, 2916208}, {100, 121331}}},
}

func main() {
	root := flag.String("instances", "../shared/instances", "folder of the benchmark instances")
	flag.Parse()
	amls := func(variant string) []space.Setting {
		return []space.Setting{{Name: "variant", Value: variant}, {Name: "tenure", Value: "proportional"}, {Name: "maxpert", Value: "1"}}
	}
	for _, line := range table5 {
		problem, runs := solvers.Prepare(must(instances.Load(filepath.Join(*root, line.pattern+".cnf.gz")))), 20
		if line.limit > 1e6 {
			runs = 5
		}
		fmt.Printf("| %s | %d |", filepath.Base(line.pattern), runs)
		for i, name := range []string{"amls", "amls", "g2wsat"} {
			family, solved, steps := must(solvers.Find(name)), 0.0, 0.0
			config := must(target.Configure(family, problem.Formula().Features(), [][]space.Setting{amls("amls1"), amls("amls2"), nil}[i]))
			for seed := range uint64(runs) {
				s := must(solvers.Solve(context.Background(), problem, family, config, solvers.Options{Seed: seed + 1, Flips: line.limit}))
				if s.Feasible && s.Cost == 0 {
					solved, steps = solved+1, steps+float64(s.Flips)
				}
			}
			fmt.Printf(" %.0f (%.0f) | %.2f |", 100*solved/float64(runs), line.paper[i].success, steps/solved/line.paper[i].steps)
		}
		fmt.Println()
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
