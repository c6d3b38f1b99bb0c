package search

import (
	"cmp"
	"slices"
)

// variantToRun returns the next variant of the best starts, once the starts have been compared. A random
// proposal seldom meets a variant with sensible values for the rest, and long runs are too few to wait for that.
func (g *guided) variantToRun(left int) (entry, bool) {
	s := &g.schedule
	if s.variants == nil && g.stopper.seesProgress() && g.surrogate.fitted >= len(g.starts) {
		mean := g.surrogate.model.Mean()
		starts := slices.SortedStableFunc(slices.Values(g.starts), func(a, b entry) int { return cmp.Compare(mean.At(a.point), mean.At(b.point)) })
		s.variants = []entry{}
		for _, start := range starts[:min(len(starts), variedStarts)] {
			for _, e := range g.variantsOf(start) {
				if len(s.variants) < (g.trials+left)/variantCost && g.runs(e) == 0 && !holds(g.starts, e) {
					s.variants = appendNew(s.variants, e)
				}
			}
		}
	}
	for s.varied < len(s.variants) {
		e := s.variants[s.varied]
		if s.varied++; g.isNew(e, s.current) {
			return e, true
		}
	}
	return entry{}, false
}

// variantsOf changes one choice on which other parameters depend, within the family. Those that wake up have their defaults.
func (g *guided) variantsOf(start entry) (variants []entry) {
	for i, p := range g.Space.Params() {
		if !g.surrogate.model.Branches(i) || !start.config.Active(p.Name) || i == 0 && g.Space.Families() != nil {
			continue
		}
		for choice := range p.Values {
			x := slices.Clone(start.point)
			x[i] = (float64(choice) + 0.5) / float64(len(p.Values))
			fillGaps(x, g.surrogate.defaults)
			if c, ok := g.Space.FromUnit(x); ok {
				variants = append(variants, entryOf(c))
			}
		}
	}
	return variants
}
