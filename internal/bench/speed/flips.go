package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"racetune/solvers"
	"racetune/space"
)

// entry is a family, configured for an instance.
type entry struct {
	problem *solvers.Problem
	family  *solvers.Family
	config  space.Config
}

func (b *bench) entry(m match, instance string) (e entry, err error) {
	if e.family, err = solvers.Find(m.family); err != nil {
		return e, err
	}
	if e.problem, err = b.library.problem(instance); err != nil {
		return e, err
	}
	features := e.problem.Formula().Features()
	e.config = e.family.Published(features)
	if m.settings != nil {
		for _, setting := range m.settings(features) {
			if e.config, err = e.config.With(setting.Name, setting.Value); err != nil {
				return e, err
			}
		}
	}
	return e, nil
}

func (e entry) solve(options solvers.Options) (solvers.Solution, error) {
	return solvers.Solve(context.Background(), e.problem, e.family, e.config, options)
}

// rates fills a slice of CPU time, with further runs if one solves the instance,
// and returns the flips and the ticks per second. Set-up counts as search time.
func (e entry) rates(slice time.Duration, round int) (flips, ticks float64, err error) {
	var seconds float64
	for seed := 1000 * round; seconds < slice.Seconds()/2; seed++ {
		run, err := e.solve(solvers.Options{Seed: uint64(seed), CPU: slice})
		if err != nil {
			return 0, 0, err
		}
		flips, ticks, seconds = flips+float64(run.Flips), ticks+float64(run.Ticks), seconds+run.Seconds
	}
	return flips / seconds, ticks / seconds, nil
}

func (b *bench) peerRate(m match, e entry, instance string, round int) (float64, error) {
	file, err := b.library.file(instance, m.peer.top)
	var flips, seconds float64
	for seed := 1000 * round; err == nil && seconds < b.slice.Seconds()/2; seed++ {
		var run peerRun
		run, err = b.runPeer(m.peer, file, e.problem.Formula().Features().MaxWeight > 1, seed, b.slice)
		flips, seconds = flips+run.flips, seconds+run.search
	}
	return flips / seconds, err
}

// duel holds each round's flips per second, and its best costs where the flips are equal.
type duel struct {
	ours, theirs, ratios []float64
	ourCost, theirCost   []float64
}

func (d *duel) add(ours, theirs float64) {
	d.ours, d.theirs, d.ratios = append(d.ours, ours), append(d.theirs, theirs), append(d.ratios, ours/theirs)
}

func (b *bench) duelPeer(m match, e entry, instance string) (d duel, err error) {
	for round := 1; round <= b.rounds; round++ {
		var ours, theirs float64
		if ours, _, err = e.rates(b.slice, round); err != nil {
			return d, err
		}
		if b.path(m.peer) != "" {
			if theirs, err = b.peerRate(m, e, instance, round); err != nil {
				return d, err
			}
		}
		d.add(ours, theirs)
	}
	return d, nil
}

// duelBaseline gives both sides the same flips: about as many as the baseline makes in two slices.
func (b *bench) duelBaseline(e entry, instance string) (d duel, err error) {
	file, err := b.library.file(instance, false)
	if err != nil {
		return d, err
	}
	p := e.config.Float("p")
	_, trial, err := b.runBaseline(file, p, 20_000, 0)
	if err != nil {
		return d, err
	}
	flips := uint64(2 * b.slice.Seconds() * trial.flips / max(trial.search, 0.001))
	for round := 1; round <= b.rounds; round++ {
		ours, err := e.solve(solvers.Options{Seed: uint64(round), Flips: max(flips, 1)})
		if err != nil {
			return d, err
		}
		cost, theirs, err := b.runBaseline(file, p, flips, round)
		if err != nil {
			return d, err
		}
		d.add(float64(ours.Flips)/ours.Seconds, theirs.flips/theirs.search)
		d.ourCost, d.theirCost = append(d.ourCost, float64(ours.Cost)), append(d.theirCost, cost)
	}
	return d, nil
}

func (b *bench) flips() error {
	for _, m := range matches {
		wanted := slices.DeleteFunc(slices.Clone(m.instances), func(name string) bool { return !b.wants(m.family, name) })
		if len(wanted) == 0 {
			continue
		}
		if err := b.playMatch(m, wanted); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) playMatch(m match, instances []string) error {
	present := b.path(m.peer) != ""
	fmt.Printf("\n%s against %s, million flips per CPU second\n", m.family, m.peer.label)
	fmt.Printf("%-30s %7s %7s %7s\n", "", "ours", "theirs", "ratio")
	var ratios []float64
	for _, instance := range instances {
		e, err := b.entry(m, instance)
		if err != nil {
			return err
		}
		var d duel
		if present && m.peer.binary == baseline.binary {
			d, err = b.duelBaseline(e, instance)
		} else {
			d, err = b.duelPeer(m, e, instance)
		}
		if err != nil {
			return err
		}
		fmt.Printf("%-30s %7.2f", shortName(instance), median(d.ours)/1e6)
		if present {
			ratios = append(ratios, median(d.ratios))
			fmt.Printf(" %7.2f %7.2f", median(d.theirs)/1e6, median(d.ratios))
		}
		if d.ourCost != nil {
			fmt.Printf("   cost at equal flips: %.0f and %.0f", median(d.ourCost), median(d.theirCost))
		}
		fmt.Println()
	}
	if present {
		fmt.Printf("%-46s %7.2f   lowest %.2f\n", "geometric mean", geometricMean(ratios), slices.Min(ratios))
	}
	return nil
}
