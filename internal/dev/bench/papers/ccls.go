package main

import (
	"fmt"
	"slices"
	"time"

	"racetune/instances/generate"
	"racetune/solvers"
)

// cclsOnFrb is Table 6. IRoTS gets as much time as CCLS took, and at least a second.
func cclsOnFrb(l *lab) {
	const limit = 300 * time.Second
	runs := l.runs(1)
	heading(fmt.Sprintf("%d run(s) a file, until the optimum or %v. IRoTS gets the time that CCLS took, and at least 1 s.", runs, limit),
		"Class", "Optimum", "CCLS reaches it", "Mean s", "Longest s", "Paper, s", "IRoTS cost", "Paper")
	for _, class := range []struct {
		name           string
		optimum        uint64
		seconds, irots string
	}{
		{"frb30-15", 420, "< 1", "421.9"},
		{"frb35-17", 560, "6.0", "563.4"},
		{"frb40-19", 720, "62.7", "724.9"},
	} {
		var ccls, irots sample
		for _, path := range l.paths("frb/" + class.name + "-*") {
			in := loadFile(path)
			for seed, run := range l.repeat(in, "ccls", runs, solvers.Options{CPU: limit, Target: class.optimum}) {
				equal := time.Duration(max(run.Seconds, 1) * float64(time.Second))
				ccls = append(ccls, run)
				irots = append(irots, l.solve(in, "irots", solvers.Options{Seed: uint64(seed + 1), CPU: equal, Target: class.optimum}))
			}
		}
		row("%s | %d | %d of %d | %.2f | %.1f | %s | %.1f | %s", class.name, class.optimum, len(ccls.reaching(class.optimum)), len(ccls),
			ccls.mean(seconds), slices.Max(ccls.values(seconds)), class.seconds, irots.mean(cost), class.irots)
	}
}

func frb59() instance { return generated(generate.ModelRB{Groups: 59}, 1) }

// cclsCounters is Tables 2 and 4.
func cclsCounters(l *lab) {
	in, options := frb59(), solvers.Options{Flips: l.flips(1e6), Stats: true}
	ccls := l.repeat(in, "ccls", l.runs(1), options)
	deg1 := l.repeat(in, "ccls variant=deg1", l.runs(1), options)
	heading(fmt.Sprintf("A generated frb59-26, %d run(s) of %d flips.", len(ccls), options.Flips), "Counter", "Ours", "Paper")
	row("CCMP variables | %.1f | 1482.0", ccls.mean(counter("ccmp")))
	row("CCD variables | %.2f | 5.03", ccls.mean(counter("ccd")))
	row("Greedy steps of CCLS | %.1f%% | 80.0%%", 100*ccls.mean(counter("greedy_share")))
	row("Greedy steps of CCLSdeg1 | %.1f%% | 71.9%%", 100*deg1.mean(counter("greedy_share")))
}

// cclsVariants is Table 3. The paper's figures are means over its five frb59-26 files.
func cclsVariants(l *lab) {
	in, runs, options := frb59(), l.runs(5), solvers.Options{CPU: l.cpu(20), Target: 1475}
	heading(fmt.Sprintf("A generated frb59-26, %d run(s) of %v.", runs, options.CPU), "Variant", "Mean cost", "Paper")
	for _, v := range []struct{ name, solver, paper string }{
		{"CCLS", "ccls", "1476.4"},
		{"CCLSdeg1", "ccls variant=deg1", "1480.0"},
		{"CCLSdeg2", "ccls variant=deg2", "1482.2"},
	} {
		row("%s | %s | %s", v.name, withError(l.repeat(in, v.solver, runs, options).values(cost), 1), v.paper)
	}
}

// cclsOnSpinGlass is Table 9, and the spin glass row of Table 3. The paper's t7g3-9999 has other
// couplings, so costs are given as their excess over the best that any run found.
func cclsOnSpinGlass(l *lab) {
	in := generated(generate.SpinGlass{Side: 7, Gaussian: true}, 1)
	runs, options := l.runs(5), solvers.Options{CPU: l.cpu(2)}
	variants := []struct{ name, solver, paper string }{
		{"CCLS+Dec", "ccls variant=dec", "0.00"},
		{"IRoTS", "irots", "0.02"},
		{"CCLS", "ccls", "1.32"},
		{"CCLSdeg1", "ccls variant=deg1", "4.26"},
		{"CCLSdeg2", "ccls variant=deg2", "32.47"},
	}
	samples := make([]sample, len(variants))
	for i, v := range variants {
		samples[i] = l.repeat(in, v.solver, runs, options)
	}
	best := slices.Min(slices.Concat(samples...).values(cost))
	excess := func(s solvers.Solution) float64 { return 100 * (cost(s)/best - 1) }
	heading(fmt.Sprintf("A generated 7×7×7 Gaussian spin glass, %d run(s) of %v.", runs, options.CPU),
		"Solver", "Mean excess over the best cost, %", "Paper")
	for i, v := range variants {
		row("%s | %s | %s", v.name, withError(samples[i].values(excess), 2), v.paper)
	}
}
