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
	"racetune/space"
)

type solver struct {
	*search.State
	samples            int
	sp, rd, rw         float64
	hardStep, softCap  int64
	patience           uint64
	hardFirst          bool
	fromZero           bool // this round's soft weights started at 0
	hard, soft         search.Raised
	capped             search.Capped
	optima, smoothings uint64
}

func run(state *search.State, config space.Config) {
	if config.Bool("undo") {
		state.Track(search.Gains | search.Weights)
	} else {
		state.Track(search.Rests | search.Weights)
	}
	s := newSolver(state, config)
	start := s.Randomize
	if config.Text("init") == "propagation" {
		start = decimation.New(state).Start
	}
	defer func() { // a Checkpoint may end the run
		s.Report("greedy_share", s.PerFlip(s.Flips()-s.optima), "share of the steps that had a decreasing variable")
		s.Report("smoothings", float64(s.smoothings), "times that the weights were smoothed")
	}()
	for first := true; first || s.Running(); first = false {
		s.resetWeights()
		start()
		for round := search.NewRound(state, s.patience); round.Running(state); {
			s.Flip(s.pick())
			s.capped.Note(state)
		}
	}
}

func newSolver(state *search.State, config space.Config) *solver {
	s := &solver{
		State:   state,
		samples: config.Int("t"),
		sp:      config.Float("sp"), rd: config.Float("rd"), rw: config.Float("rw"),
		hardStep: int64(config.Int("h_inc")), softCap: int64(config.Int("zeta")),
		patience: math.MaxUint64, hardFirst: config.Bool("hard_first") && state.HardClauses() > 0,
		hard: search.NewRaised(state), soft: search.NewRaised(state),
	}
	if config.Text("weighting") == "alt1" {
		s.softCap = math.MaxInt64
	}
	limits := search.Scratch[int64](state, state.Clauses())
	for c := range state.EachClause {
		limits[c] = s.softCap
	}
	s.capped = search.NewCapped(state, limits)
	if config.Bool("restarts") {
		s.patience = uint64(config.Int("patience"))
	}
	return s
}

func (s *solver) pick() search.Var {
	if v := s.PickImproving(s.rd, s.samples); v != search.None {
		return v
	}
	s.optima++
	s.updateWeights()
	return s.PickInFalse(s.rw)
}

func (s *solver) resetWeights() {
	s.hard.Clear()
	s.soft.Clear()
	s.capped.Reset()
	s.fromZero = s.hardFirst && s.BestCost() == math.MaxUint64
	for c := range s.EachClause {
		switch {
		case s.Hard(c):
			s.SetWeight(c, 1)
		case s.fromZero:
			s.SetWeight(c, 0)
		default:
			s.SetWeight(c, s.InputWeight(c))
		}
	}
}

// updateWeights is Weighting-PMS. As in the released program, smoothing lowers
// only weights that were raised: otherwise it would wear the input weights down to 1.
func (s *solver) updateWeights() {
	if s.Chance(s.sp) {
		s.smoothings++
		s.hard.Smooth(s.State, s.hardStep, 1)
		s.soft.Smooth(s.State, 1, 1)
		return
	}
	s.hard.Raise(s.State, s.FalseHard(), s.hardStep)
	if s.softCap > 1 || s.fromZero {
		s.soft.Raise(s.State, s.capped.Below(s.State), 1)
	}
}
