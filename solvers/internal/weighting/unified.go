package weighting

import "racetune/solvers/internal/search"

// unified is the scheme of USW-LS: all soft weights rise together, whenever no hard clause is false.
// It is spb with steps of one size, and its ceiling.
type unified struct{ spb }

// NewUnified returns the scheme. A soft weight rises by its input weight over the mean.
func NewUnified(s *search.State, hardStep int64) Scheme { return &unified{newSPB(s, hardStep, 0)} }

func (w *unified) Reset(bool) { w.begin(w.s.HardClauses() == 0) }

func (w *unified) Update(bool) {
	if hard := w.s.FalseHard(); len(hard) > 0 {
		w.s.Raise(hard, w.hardStep)
	} else if w.s.HardClauses() > 0 { // or else no score would change its rank
		w.grow()
	}
}
