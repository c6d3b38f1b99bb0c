package nuwls

import "racetune/solvers/internal/search"

// softRule holds s_inc, s_avg, delta and ssp.
type softRule struct {
	step, mean, delta int64
	ssp               float64
}

// dist is NuWLS's own weighting: a soft weight stays near a base that follows its input weight.
type dist struct {
	s          *search.State
	hardStep   int64
	hsp        float64
	rule       softRule
	limit      []int64 // by clause: its base, plus delta
	capped     *search.Capped
	hard, soft search.Raised
}

func newDist(s *search.State, hardStep int64, hsp float64, rule softRule, capped *search.Capped) *dist {
	d := &dist{s: s, hardStep: hardStep, hsp: hsp, rule: rule, capped: capped,
		limit: search.Scratch[int64](s, s.Clauses()), hard: search.NewRaised(s), soft: search.NewRaised(s)}
	// The input weights of such a formula are the bases as they are, and whole numbers.
	keepInput := s.HardClauses() == 0 && s.Weighted()
	if !keepInput {
		d.rule.step *= one
		d.rule.delta *= one
	}
	scale := float64(rule.mean*one) / s.MeanSoftWeight()
	for c := range s.EachClause {
		if s.Hard(c) {
			continue
		}
		base := s.InputWeight(c)
		if !keepInput {
			base = max(int64(float64(base)*scale), 1)
		}
		d.limit[c] = base + d.rule.delta
	}
	*capped = search.NewCapped(s, d.limit)
	return d
}

func (d *dist) reset(wasFeasible bool) {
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
		base := d.limit[c] - d.rule.delta
		s.SetWeight(c, base)
		if base > d.rule.step {
			d.soft.Add(c)
		}
	}
}

func (d *dist) update(feasible bool) {
	s := d.s
	if s.HardClauses() > 0 {
		d.updateHard(feasible)
		if s.Cost() < s.BestCost() {
			return
		}
	}
	if s.Chance(d.rule.ssp) && d.soft.Len() > 0 {
		d.soft.Smooth(s, d.rule.step, d.rule.step)
	} else if len(s.FalseHard()) == 0 {
		d.soft.Raise(s, d.capped.Below(s), d.rule.step)
	}
}

func (d *dist) updateHard(feasible bool) {
	if feasible && d.s.Chance(d.hsp) && d.hard.Len() > 0 {
		d.hard.Smooth(d.s, d.hardStep, one)
		return
	}
	d.hard.Raise(d.s, d.s.FalseHard(), d.hardStep)
}
