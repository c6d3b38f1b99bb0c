package search

import (
	"cmp"
	"math"
	"slices"
)

// A rule says which runs end at one checkpoint.
type rule struct {
	stops bool
	gap   float64 // how far behind its instance's best a run may be predicted to end; -Inf stops all
	trust float64 // Kendall's tau between the values predicted there and the final ones
}

// calibrate sets each checkpoint's rule from the runs that have finished.
func (s *stopper) calibrate() {
	ranks, finished := map[*curve]float64{}, latest(s.finished, 2*auditMemory)
	for _, c := range slices.Concat(s.audits, finished) {
		if rank, ok := c.rank(); ok {
			ranks[c] = rank
		}
	}
	audits := slices.DeleteFunc(slices.Clone(s.audits), func(c *curve) bool { return ranks[c] == 0 })
	better := slices.DeleteFunc(slices.Clone(finished), func(c *curve) bool { return ranks[c] == 0 || ranks[c] > 0.5 })
	slices.Reverse(audits) // of equal ranks, the latest is the best
	slices.SortStableFunc(audits, func(a, b *curve) int { return cmp.Compare(ranks[a], ranks[b]) })
	for k := range s.rules {
		r := rule{trust: concordance(audits, k)}
		switch {
		case len(audits) < minAudits || r.trust < minTrust:
		case r.trust >= fullTrust && concordance(better, k) >= fullTrust:
			r.stops, r.gap = true, math.Inf(-1)
		default:
			r.gap = max(allowedGap(audits[:max(len(audits)/goodOneIn, minGood)], k, r.trust), gainSpread(better, k))
			r.stops = !math.IsInf(r.gap, 1)
		}
		s.rules[k] = r
	}
}

// allowedGap lets all good runs pass where there is no trust, and fewer the more there is.
func allowedGap(good []*curve, checkpoint int, trust float64) float64 {
	gaps := make([]float64, len(good))
	for i, c := range good {
		gaps[i] = c.gap(checkpoint)
	}
	slices.Sort(gaps)
	return gaps[int((1-boldness*trust)*float64(len(gaps)))]
}

// gainSpread is how much the better runs differ in what they gain after a checkpoint. Hopeless runs are behind
// early and late, and so make any checkpoint look trustworthy. Slow starters show here, and the next may be slower still.
func gainSpread(better []*curve, checkpoint int) float64 {
	var gains []float64
	for _, c := range better {
		if !math.IsInf(c.gains[checkpoint], 1) {
			gains = append(gains, c.gains[checkpoint])
		}
	}
	if slices.Sort(gains); len(gains) == 0 {
		return math.Inf(1)
	}
	tail := int(gainTail * float64(len(gains)))
	return gains[len(gains)-1-tail] - gains[tail]
}

// rank estimates the share of the runs on its instance that end better, above 0. It is false if no other has finished.
func (c *curve) rank() (float64, bool) {
	ahead, others := 0.0, 0.0
	for _, other := range c.on.curves {
		if other != c {
			if others++; other.final < c.final {
				ahead++
			}
		}
	}
	return (ahead + 0.5) / (others + 1), others > 0
}

// gap is how far behind the best of the others a run was predicted to end.
func (c *curve) gap(checkpoint int) float64 {
	best := c.on.best(c)
	return (c.predicted[checkpoint] - best) / scaleOf(best)
}

// concordance is Kendall's tau between a checkpoint and the end, over the pairs of runs on one instance
// that differ at either. It is shrunk towards 0 while they are few.
func concordance(curves []*curve, checkpoint int) float64 {
	sum, pairs := 0, priorPairs
	for i, a := range curves {
		for _, b := range curves[:i] {
			if a.on != b.on {
				continue
			}
			if early, late := cmp.Compare(a.predicted[checkpoint], b.predicted[checkpoint]), cmp.Compare(a.final, b.final); early != 0 || late != 0 {
				sum, pairs = sum+early*late, pairs+1
			}
		}
	}
	return float64(sum) / float64(pairs)
}
