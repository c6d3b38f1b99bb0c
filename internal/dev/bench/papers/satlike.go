package main

import (
	"fmt"
	"math"
	"slices"

	"racetune/solvers"
)

// satlikeAblations is Table 4. A variant wins on an instance if none found a lower feasible cost.
func satlikeAblations(l *lab) {
	variants := []string{"satlike", "satlike weighting=alt1", "satlike weighting=alt2"}
	runs, options := l.runs(1), solvers.Options{CPU: l.cpu(0.15)}
	heading(fmt.Sprintf("%d run(s) of %v on each instance. Wins, and in brackets the paper's.", runs, options.CPU),
		"Class", "Instances", "SATLike", "alt1", "alt2")
	for _, class := range []struct {
		name     string
		patterns []string
		paper    [3]int // in per cent
	}{
		{"partial, random", []string{"pmax3sat/*"}, [3]int{100, 20, 100}},
		{"partial, crafted", []string{"maxclique/*", "seating/*"}, [3]int{82, 24, 79}},
		{"partial, industrial", []string{"pms-application/*"}, [3]int{76, 8, 50}},
		{"weighted partial, random", []string{"wpmax2sat/*", "wpmax3sat/*"}, [3]int{100, 11, 11}},
	} {
		paths, wins := l.paths(class.patterns...), make([]float64, len(variants))
		for _, path := range paths {
			in, costs := loadFile(path), make([]float64, len(variants))
			for seed := range uint64(runs) {
				options.Seed = seed + 1
				for i, variant := range variants {
					costs[i] = cost(l.solve(in, variant, options))
				}
				for i, c := range costs {
					if c == slices.Min(costs) && !math.IsInf(c, 1) {
						wins[i] += 100 / float64(runs*len(paths))
					}
				}
			}
		}
		row("%s | %d | %.0f%% (%d) | %.0f%% (%d) | %.0f%% (%d)", class.name, len(paths),
			wins[0], class.paper[0], wins[1], class.paper[1], wins[2], class.paper[2])
	}
}
