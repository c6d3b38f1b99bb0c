package main

import (
	"context"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"time"

	"racetune/internal/dev/bench/peers"
	"racetune/solvers"
	"racetune/space"
)

// entry is a family, configured for an instance.
type entry struct {
	problem *solvers.Problem
	family  *solvers.Family
	config  space.Config
}

func (b *bench) entry(m peers.Match, instance string) (e entry, err error) {
	if e.problem, err = b.library.Problem(instance); err == nil {
		e.family, e.config, err = m.Configure(e.problem.Formula().Features())
	}
	return e, err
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

func (b *bench) peerRate(m peers.Match, e entry, instance string, round int) (float64, error) {
	file, err := b.library.File(instance, m.Peer.Top)
	var flips, seconds float64
	for seed := 1000 * round; err == nil && seconds < b.slice.Seconds()/2; seed++ {
		var run peers.Run
		run, err = peers.RunCounted(m.Peer.Command(b.folder, file, e.problem.Formula().Features().MaxWeight > 1, seed, b.slice))
		flips, seconds = flips+run.Flips, seconds+run.Search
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

func (b *bench) duelPeer(m peers.Match, e entry, instance string) (d duel, err error) {
	for round := 1; round <= b.rounds; round++ {
		var ours, theirs float64
		if ours, _, err = e.rates(b.slice, round); err != nil {
			return d, err
		}
		if m.Peer.Path(b.folder) != "" {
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
	file, err := b.library.File(instance, false)
	if err != nil {
		return d, err
	}
	p := e.config.Float("p")
	_, trial, err := b.runBaseline(file, p, 20_000, 0)
	if err != nil {
		return d, err
	}
	flips := uint64(2 * b.slice.Seconds() * trial.Flips / max(trial.Search, 0.001))
	for round := 1; round <= b.rounds; round++ {
		ours, err := e.solve(solvers.Options{Seed: uint64(round), Flips: max(flips, 1)})
		if err != nil {
			return d, err
		}
		cost, theirs, err := b.runBaseline(file, p, flips, round)
		if err != nil {
			return d, err
		}
		d.add(float64(ours.Flips)/ours.Seconds, theirs.Flips/theirs.Search)
		d.ourCost, d.theirCost = append(d.ourCost, float64(ours.Cost)), append(d.theirCost, cost)
	}
	return d, nil
}

func (b *bench) flips() error {
	for _, m := range peers.Matches {
		wanted := slices.DeleteFunc(slices.Clone(m.Instances), func(name string) bool { return !b.wants(m.Family, name) })
		if len(wanted) == 0 {
			continue
		}
		if err := b.playMatch(m, wanted); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) playMatch(m peers.Match, instances []string) error {
	present := m.Peer.Path(b.folder) != ""
	fmt.Printf("\n%s against %s, million flips per CPU second\n", m.Family, m.Peer.Label)
	fmt.Printf("%-30s %7s %7s %7s\n", "", "ours", "theirs", "ratio")
	var ratios []float64
	for _, instance := range instances {
		e, err := b.entry(m, instance)
		if err != nil {
			return err
		}
		var d duel
		if present && m.Peer.Binary == peers.Baseline.Binary {
			d, err = b.duelBaseline(e, instance)
		} else {
			d, err = b.duelPeer(m, e, instance)
		}
		if err != nil {
			return err
		}
		fmt.Printf("%-30s %7.2f", peers.ShortName(instance), median(d.ours)/1e6)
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

// runBaseline returns the best cost, the flips made and the CPU seconds.
func (b *bench) runBaseline(file string, p float64, flips uint64, seed int) (cost float64, run peers.Run, err error) {
	out, err := exec.Command(peers.Baseline.Path(b.folder), file, fmt.Sprint(p), fmt.Sprint(flips), strconv.Itoa(seed)).Output()
	if err == nil {
		_, err = fmt.Sscan(string(out), &cost, &run.Flips, &run.Search)
	}
	return cost, run, err
}
