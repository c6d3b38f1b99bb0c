// Package nuwls is NuWLS (Chu, Cai and Luo, AAAI 2023), with the weighting of
// SPB-MaxSAT (Zheng, Chen, Li and He, IJCAI 2024) as a choice. Both follow
// their released programs, which have random moves that the papers leave out.
package nuwls

import (
	"racetune/solvers/internal/decimation"
	"racetune/solvers/internal/search"
	"racetune/space"
)

// one is the weight 1. The programs' weights are real; ours have 16 binary places.
const one = 1 << 16

// weighting is a scheme of dynamic clause weights.
type weighting interface {
	// reset sets the weights for a round, knowing whether the last one was feasible.
	reset(wasFeasible bool)
	// update is called at each local optimum, knowing whether this round has been feasible.
	update(feasible bool)
}

func run(s *search.State, config space.Config) {
	samples, rd, rw := config.Int("t"), config.Float("rd"), config.Float("rw")
	s.Track(search.Gains | search.Weights)
	start := decimation.New(s)
	var capped search.Capped // stays idle under spb
	weights := newWeighting(s, config, &capped)

	var round search.Round
	var rounds, optima uint64
	defer func() { // a Checkpoint may end the run
		s.Report("greedy_share", s.PerFlip(s.Flips()-optima), "share of the steps that had a decreasing variable")
		s.Report("restarts", float64(max(rounds, 1)-1), "times that the search started again")
	}()
	for ; rounds == 0 || s.Running(); rounds++ {
		weights.reset(round.Feasible)
		start.Start()
		for round = search.NewRound(s, uint64(config.Int("patience"))); round.Running(s); {
			v := s.PickImproving(rd, samples)
			if v == search.None {
				optima++
				weights.update(round.Feasible)
				v = s.PickInFalse(rw)
			}
			s.Flip(v)
			capped.Note(s)
		}
	}
}

func newWeighting(s *search.State, config space.Config, capped *search.Capped) weighting {
	hardStep := int64(config.Int("h_inc")) * one
	switch {
	case config.Text("weighting") == "nuwls":
		return newDist(s, hardStep, config.Float("hsp"), softRule{
			step: int64(config.Int("s_inc")), mean: int64(config.Int("s_avg")),
			delta: int64(config.Int("delta")), ssp: config.Float("ssp"),
		}, capped)
	case s.HardClauses() == 0:
		return newDist(s, hardStep, 0, withoutHard(s.Weighted()).soft, capped)
	}
	return newSPB(s, hardStep, config.Float("growth"))
}
