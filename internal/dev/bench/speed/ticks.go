package main

import (
	"fmt"
	"slices"

	"racetune/internal/dev/bench/peers"
	"racetune/solvers"
)

var tickSet = []string{peers.UUF250, "5sat-500", "3sat-50000", "blocksworld/bw_large.d.cnf", peers.IBM10, peers.S3v110, peers.T7pm3,
	"w2sat-4000-r8", "w3sat-4000-r6", peers.Frb40, peers.Cyc10, peers.PartialSet[0], peers.Brock800, peers.PartialSet[2], peers.Synthesis}

// ticks runs every family on every instance, whether it suits it or not.
func (b *bench) ticks() error {
	fmt.Printf("\nbillion ticks per CPU second\n%-14s", "")
	for _, family := range solvers.Families() {
		fmt.Printf(" %5.5s", family.Name)
	}
	fmt.Println("  most/least")
	for _, instance := range tickSet {
		rates, err := b.tickRates(instance)
		if err != nil {
			return err
		}
		measured := slices.DeleteFunc(slices.Clone(rates), func(rate float64) bool { return rate == 0 })
		if len(measured) == 0 {
			continue
		}
		fmt.Printf("%-14.14s", peers.ShortName(instance))
		for _, rate := range rates {
			fmt.Printf(" %5.2f", rate/1e9)
		}
		fmt.Printf("  %.2f\n", slices.Max(measured)/slices.Min(measured))
	}
	return nil
}

// tickRates returns each family's median ticks per second, or 0 for one that is not wanted.
func (b *bench) tickRates(instance string) ([]float64, error) {
	families := solvers.Families()
	samples, rates := make([][]float64, len(families)), make([]float64, len(families))
	for round := 1; round <= b.rounds; round++ {
		for i, family := range families {
			if !b.wants(family.Name, instance) {
				continue
			}
			e, err := b.entry(peers.Match{Family: family.Name}, instance)
			if err != nil {
				return nil, err
			}
			_, rate, err := e.rates(b.slice/3, round)
			if err != nil {
				return nil, err
			}
			samples[i] = append(samples[i], rate)
			rates[i] = median(samples[i])
		}
	}
	return rates, nil
}
