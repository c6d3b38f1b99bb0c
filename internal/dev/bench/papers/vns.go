package main

import (
	"fmt"
	"slices"
	"strings"

	"racetune/solvers"
)

// table4 has the costs that the paper gives for VNS-WalkSAT, and the best that are known.
var table4 = []struct {
	pattern     string
	paper, best uint64
}{
	{"maxcut-dimacs-mod/brock400_1.clq", 255, 255},
	{"maxcut-dimacs-mod/brock400_2.clq", 252, 252},
	{"maxcut-dimacs-mod/brock400_3.clq", 238, 238},
	{"maxcut-dimacs-mod/brock400_4.clq", 249, 249},
	{"maxcut-dimacs-mod/brock800_1.clq", 205, 205},
	{"maxcut-dimacs-mod/brock800_2.clq", 207, 207},
	{"maxcut-dimacs-mod/brock800_3.clq", 203, 203},
	{"maxcut-dimacs-mod/brock800_4.clq", 200, 200},
	{"maxcut-dimacs-mod/hamming10-2.clq", 400, 400},
	{"maxcut-dimacs-mod/hamming10-4.clq", 319, 319},
	{"maxcut-dimacs-mod/hamming6-2.clq", 843, 832},
	{"maxcut-dimacs-mod/hamming6-4.clq", 192, 192},
	{"maxcut-dimacs-mod/hamming8-2.clq", 441, 441},
	{"vns-random/s2v120c1600-8", 251, 237},
	{"vns-random/s2v140c1200-3", 165, 155},
	{"vns-random/s2v140c1300-4", 181, 164},
	{"vns-random/s2v140c1400-3", 206, 193},
	{"vns-random/s2v140c1500-5", 218, 205},
	{"vns-random/s3v80c600-5", 12, 12},
	{"vns-random/s3v80c700-6", 18, 18},
	{"vns-random/s3v80c800-2", 32, 32},
	{"vns-random/s3v80c900-1", 35, 35},
	{"vns-random/s3v80c900-10", 35, 35},
	{"vns-random/s3v80c900-2", 37, 37},
	{"spinglass/t5pm3-7777.spn", 78, 78},
	{"spinglass/t6pm3-8888.spn", 144, 136},
	{"spinglass/t7pm3-9999.spn", 233, 209},
}

// vnsCosts is the VNS-WalkSAT column of Table 4.
func vnsCosts(l *lab) {
	runs, limit := l.runs(1), l.cpu(2)
	heading(fmt.Sprintf("Lowest cost in %d run(s) of %v.", runs, limit), "Instance", "Ours", "Paper", "Best known")
	for _, line := range table4 {
		in := l.load(line.pattern)
		s := l.repeat(in, "vns-walksat", runs, solvers.Options{CPU: limit, Target: line.best})
		row("%s | %.0f | %d | %d", in.name, slices.Min(s.values(cost)), line.paper, line.best)
	}
}

// vnsOnCircuits is Tables 1 to 3. They ran WalkSAT in UBCSAT, whose noise is 0.5 unless it is set,
// and do not say what they set. So both that and VNS-WalkSAT's own noise are shown.
func vnsOnCircuits(l *lab) {
	paper := map[string]string{
		"c5315-bug-gate-0":         "1 and 1",
		"c6288-bug-gate-0":         "1 and 14",
		"mot_comb1._red-gate-0":    "1 and 1",
		"s15850-bug-onevec-gate-0": "2 and 3",
	}
	runs, options := l.runs(3), solvers.Options{CPU: l.cpu(0.7), Target: 1}
	heading(fmt.Sprintf("Mean cost of %d run(s) of %v.", runs, options.CPU),
		"Instance", "VNS-WalkSAT", "WalkSAT, noise 0.1", "WalkSAT, noise 0.5", "Paper: VNS-WalkSAT and WalkSAT")
	for _, path := range l.paths("circuit-debug/*") {
		if !l.only.MatchString(path) {
			continue
		}
		in := loadFile(path)
		var cells []string
		for _, solver := range []string{"vns-walksat", "walksat noise=0.1", "walksat noise=0.5"} {
			cells = append(cells, withError(l.repeat(in, solver, runs, options).values(cost), 1))
		}
		row("%s | %s | %s", in.name, strings.Join(cells, " | "), paper[in.name])
	}
}
