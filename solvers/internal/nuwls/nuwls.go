// Package nuwls is NuWLS (Chu, Cai and Luo, AAAI 2023), with the weighting of
// SPB-MaxSAT (Zheng, Chen, Li and He, IJCAI 2024) as a choice. Both follow
// their released programs, which have random moves that the papers leave out.
package nuwls

import (
	"racetune/solvers/internal/decimation"
	"racetune/solvers/internal/search"
	"racetune/solvers/internal/weighting"
	"racetune/space"
)

func run(s *search.State, config space.Config) {
	samples, rd, rw := config.Int("t"), config.Float("rd"), config.Float("rw")
	s.Track(search.Gains | search.Weights)
	start := decimation.New(s)
	var capped search.Capped // stays idle under spb
	weights := NewWeighting(s, config.Text("weighting"), config, &capped)

	var round search.Round
	var rounds, optima uint64
	defer func() { // a Checkpoint may end the run
		s.Report("greedy_share", s.PerFlip(s.Flips()-optima), "share of the steps that had a decreasing variable")
		s.Report("restarts", float64(max(rounds, 1)-1), "times that the search started again")
	}()
	for ; rounds == 0 || s.Running(); rounds++ {
		weights.Reset(round.Feasible)
		start.Start()
		for round = search.NewRound(s, uint64(config.Int("patience"))); round.Running(s); {
			v := s.PickImproving(rd, samples)
			if v == search.None {
				optima++
				weights.Update(round.Feasible)
				v = s.PickInFalse(rw)
			}
			s.Flip(v)
			capped.Note(s)
		}
	}
}

// NewWeighting returns the scheme with a name, "nuwls" or "spb", set by this family's parameters.
func NewWeighting(s *search.State, name string, config space.Config, capped *search.Capped) weighting.Scheme {
	hardStep := int64(config.Int("h_inc"))
	if name == "spb" {
		return weighting.NewSPB(s, hardStep, config.Float("growth"), capped)
	}
	return weighting.NewNuWLS(s, hardStep, config.Float("hsp"), weighting.SoftRule{
		Step: int64(config.Int("s_inc")), Mean: int64(config.Int("s_avg")),
		Delta: int64(config.Int("delta")), Smoothing: config.Float("ssp"),
	}, capped)
}
