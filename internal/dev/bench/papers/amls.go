package main

import (
	"fmt"
	"strings"

	"racetune/solvers"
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
	{"ais/ais12", 1e7, [3]result{{65, 3671783}, {47, 4174483}, {71, 3810914}}},
	{"blocksworld/bw_large.a", 1e6, [3]result{{100, 11579}, {100, 6846}, {100, 9635}}},
	{"blocksworld/bw_large.b", 1e6, [3]result{{96, 254110}, {100, 138123}, {100, 81615}}},
	{"blocksworld/bw_large.c", 1e7, [3]result{{34, 3922871}, {94, 2746692}, {100, 1303511}}},
	{"blocksworld/bw_large.d", 1e7, [3]result{{18, 4102525}, {59, 4049814}, {100, 1948941}}},
	{"lran/f1000", 1e6, [3]result{{83, 397006}, {62, 431452}, {96, 419463}}},
	{"lran/f2000", 1e7, [3]result{{99, 2920372}, {19, 5975934}, {84, 3950685}}},
	{"flat200/flat200-1", 1e6, [3]result{{100, 35797}, {100, 43960}, {100, 50662}}},
	{"flat200/flat200-2", 1e6, [3]result{{95, 321643}, {95, 248619}, {93, 343990}}},
	{"flat200/flat200-3", 1e6, [3]result{{100, 124379}, {100, 101609}, {99, 114717}}},
	{"flat200/flat200-4", 1e6, [3]result{{100, 192106}, {95, 217268}, {89, 361486}}},
	{"flat200/flat200-5", 1e7, [3]result{{100, 1791504}, {90, 3626992}, {69, 3883019}}},
	{"logistics/logistics.a", 1e6, [3]result{{100, 89405}, {100, 162293}, {100, 51440}}},
	{"logistics/logistics.b", 1e6, [3]result{{100, 133716}, {94, 292362}, {100, 50710}}},
	{"logistics/logistics.c", 1e7, [3]result{{100, 705501}, {100, 1319925}, {100, 107137}}},
	{"logistics/logistics.d", 1e7, [3]result{{4, 7843512}, {100, 2916208}, {100, 121331}}},
}

// amlsOnSatisfiable is Table 5, with that table's own settings and step limits.
func amlsOnSatisfiable(l *lab) {
	const settings = " tenure=proportional maxpert=1"
	columns := []string{"amls" + settings, "amls variant=amls2" + settings, "g2wsat"}
	heading("Per cent of runs solved, with the paper's in brackets; then mean steps of those runs over the paper's.",
		"Instance", "Runs", "AMLS1", "Steps", "AMLS2", "Steps", "AdaptG2WSAT+p", "Steps")
	for _, line := range table5 {
		if !l.only.MatchString(line.pattern) {
			continue
		}
		in, runs := l.load(line.pattern), l.runs(20)
		if line.limit > 1e6 {
			runs = l.runs(5)
		}
		var cells []string
		for i, solver := range columns {
			solved := l.repeat(in, solver, runs, solvers.Options{Flips: line.limit}).reaching(0)
			ratio := "–"
			if len(solved) > 0 {
				ratio = fmt.Sprintf("%.2f", solved.mean(steps)/line.paper[i].steps)
			}
			cells = append(cells, fmt.Sprintf("%d (%.0f)", 100*len(solved)/runs, line.paper[i].success), ratio)
		}
		row("%s | %d | %s", in.name, runs, strings.Join(cells, " | "))
	}
}

// amlsWithShorterTenure repeats AMLS1's rows of Table 5 with a random part of the tenure up to 10, not 15.
func amlsWithShorterTenure(l *lab) {
	runs := l.runs(20)
	heading(fmt.Sprintf("AMLS1 with tr=10, %d run(s) each.", runs), "Instance", "Solved, %", "Paper", "Mean steps over the paper's")
	for _, line := range table5 {
		if line.limit > 1e6 && line.pattern != "logistics/logistics.c" || !l.only.MatchString(line.pattern) {
			continue
		}
		in := l.load(line.pattern)
		solved := l.repeat(in, "amls tenure=proportional maxpert=1 tr=10", runs, solvers.Options{Flips: line.limit}).reaching(0)
		row("%s | %d | %.0f | %.2f", in.name, 100*len(solved)/runs, line.paper[0].success, solved.mean(steps)/line.paper[0].steps)
	}
}
