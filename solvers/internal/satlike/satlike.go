// Package satlike is SATLike (Lei and Cai, IJCAI 2018): dynamic local search
// that weights hard clauses heavily and soft clauses lightly.
//
// The paper's SATLike_alt1 and SATLike_alt2 are values of weighting. The random
// moves and restarts of the released program are off by default, as in the paper.
//
// Read literally, the paper lets the next step take back a flip made at a local optimum,
// and then the search stalls. The released programs do not, and neither does the default.
package satlike

import (
	"math"

	"racetune/solvers/internal/decimation"
	"racetune/solvers/internal/search"
	"racetune/solvers/internal/weighting"
	"racetune/space"
)

func run(s *search.State, config space.Config) {
	samples, rd, rw := config.Int("t"), config.Float("rd"), config.Float("rw")
	if config.Bool("undo") {
		s.Track(search.Gains | search.Weights)
	} else {
		s.Track(search.Rests | search.Weights)
	}
	var capped search.Capped
	weights := weighting.NewSATLike(s, ruleOf(config), &capped)
	start, patience := s.Randomize, uint64(math.MaxUint64)
	if config.Text("init") == "propagation" {
		start = decimation.New(s).Start
	}
	if config.Bool("restarts") {
		patience = uint64(config.Int("patience"))
	}

	var optima uint64
	defer func() { // a Checkpoint may end the run
		s.Report("greedy_share", s.PerFlip(s.Flips()-optima), "share of the steps that had a decreasing variable")
		s.Report("smoothings", float64(weights.Smoothings), "times that the weights were smoothed")
	}()
	for first := true; first || s.Running(); first = false {
		weights.Reset(false)
		start()
		for round := search.NewRound(s, patience); round.Running(s); {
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

func ruleOf(config space.Config) weighting.SATLikeRule {
	rule := weighting.SATLikeRule{
		HardStep: int64(max(config.Int("h_inc"), 1)), SoftCap: int64(config.Int("zeta")),
		Smoothing: config.Float("sp"), HardFirst: config.Bool("hard_first"),
	}
	if config.Text("weighting") == "alt1" {
		rule.SoftCap = math.MaxInt64
	}
	return rule
}
