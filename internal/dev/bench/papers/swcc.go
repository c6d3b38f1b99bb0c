package main

import (
	"fmt"

	"racetune/instances/generate"
	"racetune/solvers"
)

// satisfiable560 returns ten random 3-SAT formulas at the threshold that probSAT could solve.
// Planting a solution would make them easier than the paper's.
func (l *lab) satisfiable560() []instance {
	for seed := uint64(1); len(l.satisfiable) < 10; seed++ {
		in := generated(generate.KSAT{Variables: 560, Clauses: 2380, K: 3}, seed)
		if l.solve(in, "probsat", solvers.Options{Seed: seed, Flips: 1e7}).Cost == 0 {
			l.satisfiable = append(l.satisfiable, in)
		}
	}
	return l.satisfiable
}

func (l *lab) onSatisfiable560(solver string, runs int, options solvers.Options) sample {
	var all sample
	for _, in := range l.satisfiable560() {
		all = append(all, l.repeat(in, solver, runs, options)...)
	}
	return all
}

const (
	cwTabu1 = "swcc smoothing=false forbid=tabu tt=1"
	cwTabu3 = "swcc smoothing=false forbid=tabu tt=3"
	cwCC    = "swcc smoothing=false"
	cwPDV   = "swcc smoothing=false forbid=pdv"
)

// forbiddingStrengths is Table 4.
func forbiddingStrengths(l *lab) {
	runs, options := l.runs(1), solvers.Options{Flips: l.flips(1e6), Stats: true}
	heading(fmt.Sprintf("Ten satisfiable 560-variable 3-SAT formulas, %d run(s) each of at most %d flips.", runs, options.Flips),
		"Variant", "Forbidding strength, %", "Paper")
	for _, v := range []struct{ name, solver, paper string }{
		{"CWtabu, tt = 1", cwTabu1, "11.3"},
		{"CWtabu, tt = 3", cwTabu3, "28"},
		{"CWcc", cwCC, "57"},
		{"CWpdv", cwPDV, "85.7"},
	} {
		strength := l.onSatisfiable560(v.solver, runs, options).mean(counter("forbidding_strength"))
		row("%s | %.1f | %s", v.name, 100*strength, v.paper)
	}
}

// checkingAgainstTabu is Table 1. The paper's times are 4012, 3760 and 928 seconds.
func checkingAgainstTabu(l *lab) {
	runs, options := l.runs(4), solvers.Options{Flips: l.flips(1e7)}
	heading(fmt.Sprintf("The same formulas, %d run(s) each of at most %d flips. An unsolved run counts as its cutoff.", runs, options.Flips),
		"Variant", "Solved", "Mean flips", "Time against CWcc", "Paper")
	var base float64
	for i, v := range []struct{ name, solver, paper string }{
		{"CWcc", cwCC, "1"},
		{"CWtabu, tt = 1", cwTabu1, "4.3"},
		{"CWtabu, tt = 3", cwTabu3, "4.1"},
	} {
		s := l.onSatisfiable560(v.solver, runs, options)
		if i == 0 {
			base = s.mean(seconds)
		}
		row("%s | %d of %d | %.0f | %.1f | %s", v.name, len(s.reaching(0)), len(s), s.mean(steps), s.mean(seconds)/base, v.paper)
	}
}

// angsOnFrb is Table 3, on the four frb40 files of its five that we have, and on one of its larger sizes.
func angsOnFrb(l *lab) {
	var frb40 []instance
	for _, path := range l.paths("frb/frb40-19-[1-4]") {
		frb40 = append(frb40, loadFile(path))
	}
	heading("Mean cost, and in brackets the runs that reach the optimum.", "Instances", "Runs", "Optimum", "ANGScc", "ANGStabu")
	for _, class := range []struct {
		name      string
		instances []instance
		optimum   uint64
		runs      int
		seconds   float64
	}{{"frb40-19-1 to 4", frb40, 720, 5, 3}, {"a generated frb59-26", []instance{frb59()}, 1475, 20, 3}} {
		if !l.only.MatchString(class.name) {
			continue
		}
		runs, limit := l.runs(class.runs), l.cpu(class.seconds)
		var cells []string
		for _, solver := range []string{"angs", "angs forbid=tabu"} {
			var all sample
			for _, in := range class.instances {
				all = append(all, l.repeat(in, solver, runs, solvers.Options{CPU: limit, Target: class.optimum})...)
			}
			cells = append(cells, fmt.Sprintf("%s (%d)", withError(all.values(cost), 2), len(all.reaching(class.optimum))))
		}
		row("%s | %d of %v | %d | %s | %s", class.name, runs*len(class.instances), limit, class.optimum, cells[0], cells[1])
	}
}
