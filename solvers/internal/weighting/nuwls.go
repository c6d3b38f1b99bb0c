package weighting

import "racetune/solvers/internal/search"

// SoftRule holds NuWLS's s_inc, s_avg, delta and ssp.
type SoftRule struct {
	Step, Mean, Delta int64
	Smoothing         float64
}

// WithoutHard returns the released program's rule for a formula with no hard clause.
func WithoutHard(weighted bool) SoftRule {
	if weighted {
		return SoftRule{Step: 1, Mean: 3000, Delta: 0, Smoothing: 1e-3}
	}
	return SoftRule{Step: 1, Mean: 397, Delta: 550, Smoothing: 2e-3}
}

// dist is NuWLS's own weighting: a soft weight stays near a base that follows its input weight.
type dist struct {
	s          *search.State
	hardStep   int64
	hsp        float64
	rule       SoftRule
	limit      []int64 // by clause: its base, plus delta
	capped     *search.Capped
	hard, soft search.Raised
}

// NewNuWLS returns the scheme, and sets up capped.
func NewNuWLS(s *search.State, hardStep int64, hsp float64, rule SoftRule, capped *search.Capped) Scheme {
	d := &dist{s: s, hardStep: hardStep * one, hsp: hsp, rule: rule, capped: capped,
		limit: search.Scratch[int64](s, s.Clauses()), hard: search.NewRaised(s), soft: search.NewRaised(s)}
	// The input weights of such a formula are the bases as they are, and whole numbers.
	keepInput := s.HardClauses() == 0 && s.Weighted()
	if !keepInput {
		d.rule.Step *= one
		d.rule.Delta *= one
	}
	scale := float64(rule.Mean*one) / s.MeanSoftWeight()
	for c := range s.EachClause {
		if s.Hard(c) {
			continue
		}
		base := s.InputWeight(c)
		if !keepInput {
			base = max(int64(float64(base)*scale), 1)
		}
		d.limit[c] = base + d.rule.Delta
	}
	*capped = search.NewCapped(s, d.limit)
	return d
}

func (d *dist) Reset(wasFeasible bool) {
	s := d.s
	d.hard.Clear()
	d.soft.Clear()
	d.capped.Reset()
	useBase := wasFeasible || s.HardClauses() == 0
	for c := range s.EachClause {
		if s.Hard(c) || !useBase {
			s.SetWeight(c, one)
			continue
		}
		base := d.limit[c] - d.rule.Delta
		s.SetWeight(c, base)
		if base > d.rule.Step {
			d.soft.Add(c)
		}
	}
}

func (d *dist) Update(feasible bool) {
	s := d.s
	if s.HardClauses() > 0 {
		d.updateHard(feasible)
		if s.Cost() < s.BestCost() {
			return
		}
	}
	if s.Chance(d.rule.Smoothing) && d.soft.Len() > 0 {
		d.soft.Smooth(s, d.rule.Step, d.rule.Step)
	} else if len(s.FalseHard()) == 0 {
		d.soft.Raise(s, d.capped.Below(s), d.rule.Step)
	}
}

func (d *dist) updateHard(feasible bool) {
	if feasible && d.s.Chance(d.hsp) && d.hard.Len() > 0 {
		d.hard.Smooth(d.s, d.hardStep, one)
		return
	}
	d.hard.Raise(d.s, d.s.FalseHard(), d.hardStep)
}
