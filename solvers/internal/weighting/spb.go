package weighting

import "racetune/solvers/internal/search"

// spb treats "cost below the best" as one more constraint, whose weight scales all soft clauses.
type spb struct {
	s          *search.State
	hardStep   int64
	ratio      float64
	multiplier float64 // a soft clause weighs this times its input weight over the mean
	ceiling    float64 // keeps the sum of the soft weights below 2^60
}

// NewSPB returns the scheme. It needs hard clauses; without, it is NuWLS's, as in the released program.
func NewSPB(s *search.State, hardStep int64, growth float64, capped *search.Capped) Scheme {
	if s.HardClauses() == 0 {
		return NewNuWLS(s, hardStep, 0, WithoutHard(s.Weighted()), capped)
	}
	w := newSPB(s, hardStep, growth)
	return &w
}

func newSPB(s *search.State, hardStep int64, growth float64) spb {
	return spb{s: s, hardStep: hardStep * one, ratio: 1 + growth, ceiling: 1 << 60 / one / float64(s.Clauses())}
}

func (w *spb) Reset(wasFeasible bool) { w.begin(wasFeasible || !w.s.Weighted()) }

func (w *spb) begin(softCounts bool) {
	s := w.s
	w.multiplier = float64(search.Count(softCounts))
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

func (w *spb) Update(bool) {
	w.s.Raise(w.s.FalseHard(), w.hardStep)
	if w.s.Cost() >= w.s.BestCost() {
		w.grow()
	}
}

func (w *spb) grow() {
	if w.multiplier < w.ceiling {
		w.multiplier = min(w.ratio*(w.multiplier+1), w.ceiling)
		w.s.ScaleSoft(w.scale())
	}
}
