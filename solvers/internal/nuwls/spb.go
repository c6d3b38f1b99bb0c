package nuwls

import "racetune/solvers/internal/search"

// spb treats "cost below the best" as one more constraint, whose weight scales all soft clauses.
type spb struct {
	s          *search.State
	hardStep   int64
	ratio      float64
	multiplier float64 // a soft clause weighs this times its input weight over the mean
	ceiling    float64 // keeps the sum of the soft weights below 2^60
}

func newSPB(s *search.State, hardStep int64, growth float64) *spb {
	return &spb{s: s, hardStep: hardStep, ratio: 1 + growth, ceiling: 1 << 60 / one / float64(s.Clauses())}
}

func (w *spb) reset(wasFeasible bool) {
	s := w.s
	w.multiplier = 0
	if wasFeasible || !s.Weighted() {
		w.multiplier = 1
	}
	scale := w.scale()
	for c := range s.EachClause {
		if s.Hard(c) {
			s.SetWeight(c, one)
		} else {
			s.SetWeight(c, int64(float64(s.InputWeight(c))*scale))
		}
	}
}

func (w *spb) scale() float64 { return w.multiplier * one / w.s.MeanSoftWeight() }

func (w *spb) update(bool) {
	s := w.s
	s.Raise(s.FalseHard(), w.hardStep)
	if s.Cost() >= s.BestCost() && w.multiplier < w.ceiling {
		w.multiplier = min(w.ratio*(w.multiplier+1), w.ceiling)
		s.ScaleSoft(w.scale())
	}
}
