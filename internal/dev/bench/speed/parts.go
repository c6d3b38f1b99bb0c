package main

import (
	"fmt"
	"slices"
	"strings"

	"racetune/internal/dev/bench/peers"
	"racetune/solvers"
	"racetune/space"
)

// expressed names, for each family that composed can express, the solver that it then is.
var expressed = [][2]string{
	{"ccls", "CCLS"}, {"angs", "ANGScc"}, {"swcc", "SWcc"}, {"satlike", "SATLike"}, {"nuwls", "NuWLS"},
	{"walksat", "WalkSAT"}, {"novelty", "AdaptNovelty+"}, {"probsat", "probSAT"},
}

// parts compares composed, set like a published family, with that family.
func (b *bench) parts() error {
	composed, err := solvers.Find("composed")
	if err != nil {
		return err
	}
	fmt.Println("\ncomposed's flips per second, over those of the family that it is set like")
	for _, pair := range expressed {
		fmt.Printf("%-8s", pair[0])
		for _, instance := range []string{peers.UUF250, peers.T7pm3, peers.Cyc10} {
			if !b.wants(pair[0], instance) {
				continue
			}
			own, err := b.entry(peers.Match{Family: pair[0]}, instance)
			if err != nil {
				return err
			}
			mixes := composed.Mixes(own.problem.Formula().Features())
			mix := entry{own.problem, composed, mixes[slices.IndexFunc(mixes, func(c space.Config) bool {
				return strings.HasSuffix(strings.Join(composed.Explain(c), ""), pair[1])
			})]}
			ratio, err := b.rateRatio(mix, own)
			if err != nil {
				return err
			}
			fmt.Printf("  %s %.2f", peers.ShortName(instance), ratio)
		}
		fmt.Println()
	}
	return nil
}

func (b *bench) rateRatio(ours, theirs entry) (float64, error) {
	var d duel
	for round := 1; round <= b.rounds; round++ {
		var rates [2]float64
		for i, e := range []entry{ours, theirs} {
			var err error
			if rates[i], _, err = e.rates(b.slice, round); err != nil {
				return 0, err
			}
		}
		d.add(rates[0], rates[1])
	}
	return median(d.ratios), nil
}
