package split

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/scenario/features"

	"gonum.org/v1/gonum/floats"
)

// A sweep adds instances in one order. At each candidate, those added so far are the ones that meet its split.
type sweep struct {
	order      []int // places in the node's list of instances
	candidates []candidate
}

type candidate struct {
	Split
	n int
	// penalty is minus the logarithm of the split's prior chance. A threshold is as
	// likely as its gap is wide, so a split between two clusters of instances needs
	// less evidence than one through the middle of a cluster.
	penalty float64
}

// sweeps holds every split of a node, in a form that scores them all in one pass per feature.
type sweeps []sweep

// newSweeps lists the splits of the instances that have rows. The node's others help to place the thresholds.
func newSweeps(columns Columns, instances, node []int) sweeps {
	places := make(map[int]int, len(instances))
	for place, i := range instances {
		places[i] = place
	}
	var all sweeps
	add := func(order []int, candidates []candidate) {
		candidates = slices.DeleteFunc(candidates, func(s candidate) bool { return min(s.n, len(instances)-s.n) < smallestSide })
		if len(candidates) == 0 {
			return
		}
		s := sweep{candidates: thinned(candidates)}
		for _, i := range order {
			s.order = append(s.order, places[i])
		}
		all = append(all, s)
	}
	for column := range columns {
		values := &columns[column]
		sorted := values.Sorted(instances)
		groups := kinds(values, sorted)
		for _, group := range groups {
			add(group, []candidate{{columns.Equal(column, group[0]), len(group), math.Log(float64(max(len(groups)-1, 1)))}})
		}
		if values.Texts != nil || len(sorted) == 0 {
			continue
		}
		rising := thresholds(columns, column, values.Sorted(node), places)
		if len(sorted) == len(instances) {
			add(sorted, rising)
			continue
		}
		// Instances without a value meet no split, so "below" and "not below" divide differently.
		var falling []candidate
		for _, s := range slices.Backward(rising) {
			falling = append(falling, candidate{s.Opposite(), len(sorted) - s.n, s.penalty})
		}
		add(sorted, rising)
		lowest := values.Numbers[sorted[0]]
		slices.Reverse(sorted)
		add(sorted, append(falling, candidate{Split: columns.Below(column, lowest-math.Abs(lowest)-1, lowest).Opposite(), n: len(sorted)}))
	}
	return all
}

// kinds groups sorted instances by value, if the feature names kinds and not amounts.
func kinds(values *features.Column, sorted []int) (groups [][]int) {
	for start, end := 0, 0; start < len(sorted); start = end {
		if !values.Discrete(sorted[start]) {
			return nil
		}
		for end < len(sorted) && values.Same(sorted[start], sorted[end]) {
			end++
		}
		groups = append(groups, sorted[start:end])
	}
	if values.Texts == nil && len(groups) > mostNumericKinds {
		return nil
	}
	return groups
}

// thresholds puts a candidate in the widest gap between each two neighbours that have rows.
func thresholds(columns Columns, column int, sorted []int, withRow map[int]int) (candidates []candidate) {
	numbers, n := columns[column].Numbers, 0
	for place, i := range sorted[:len(sorted)-1] {
		if _, ok := withRow[i]; ok {
			n++
		}
		low, high := numbers[i], numbers[sorted[place+1]]
		if low == high {
			continue
		}
		s := candidate{Split: columns.Below(column, low, high), n: n}
		if digits(s.Split) > 0 {
			s.penalty = penalty(low, high, numbers[sorted[0]], numbers[sorted[len(sorted)-1]])
		}
		if last := len(candidates) - 1; last < 0 || candidates[last].n < n {
			candidates = append(candidates, s)
		} else if s.penalty < candidates[last].penalty {
			candidates[last] = s
		}
	}
	return candidates
}

// penalty compares a gap with its feature's range, and with the size of the numbers around it.
func penalty(low, high, lowest, highest float64) float64 {
	width := high/2 - low/2 // halved, so that it cannot overflow
	ofRange, ofSize := width/(highest/2-lowest/2), 2*width/max(math.Abs(low), math.Abs(high))
	return min(ofAnyThreshold-math.Log(min((ofRange+ofSize)/2, 1)), maxPenalty)
}

// thinned keeps the roundest of each run of neighbouring candidates.
func thinned(candidates []candidate) []candidate {
	if len(candidates) <= maxCandidates {
		return candidates
	}
	var kept []candidate
	for run := range slices.Chunk(candidates, (len(candidates)+maxCandidates-1)/maxCandidates) {
		kept = append(kept, slices.MinFunc(run, func(a, b candidate) int { return digits(a.Split) - digits(b.Split) }))
	}
	return kept
}

// each calls visit with every split, and the sum of the rows that meet it.
func (all sweeps) each(rows [][]float64, visit func(s candidate, in []float64)) {
	in := make([]float64, len(rows[0]))
	for _, s := range all {
		clear(in)
		added := 0
		for _, candidate := range s.candidates {
			for ; added < candidate.n; added++ {
				floats.Add(in, rows[s.order[added]])
			}
			visit(candidate, in)
		}
	}
}

func sum(rows [][]float64) []float64 {
	total := make([]float64, len(rows[0]))
	for _, row := range rows {
		floats.Add(total, row)
	}
	return total
}

// offer is a split and what it would gain.
type offer struct {
	candidate
	gain float64
}

// merit is the gain, less a charge for an unlikely split.
func (o offer) merit() float64 { return o.gain - penaltyWeight*o.penalty }

// simplest picks, of the offers that gain about as much as the one of most merit, the one
// that is easiest to read: a kind or "none or some" before a threshold, then
// the earlier feature, then the rounder number.
func simplest(offers []offer) offer {
	if offers = slices.DeleteFunc(offers, func(o offer) bool { return o.gain <= 0 }); len(offers) == 0 {
		return offer{}
	}
	top := slices.MaxFunc(offers, func(a, b offer) int { return cmp.Compare(a.merit(), b.merit()) })
	offers = slices.DeleteFunc(offers, func(o offer) bool { return o.gain < top.gain*(1-alike) || o.penalty > top.penalty+muchLessLikely })
	byFeature := func(a, b offer) int {
		return cmp.Or(min(digits(a.Split), 1)-min(digits(b.Split), 1), a.Column-b.Column)
	}
	best := slices.MinFunc(offers, func(a, b offer) int { return cmp.Or(byFeature(a, b), cmp.Compare(b.merit(), a.merit())) })
	offers = slices.DeleteFunc(offers, func(o offer) bool { return byFeature(o, best) != 0 || o.gain < best.gain*(1-asGood) })
	return slices.MinFunc(offers, func(a, b offer) int { return cmp.Or(digits(a.Split)-digits(b.Split), cmp.Compare(b.gain, a.gain)) })
}

// digits counts the significant digits of a threshold. A test for a kind or for zero has none.
func digits(c Split) int {
	if c.Op == "==" || c.Op == "!=" || c.Number == 0 {
		return 0
	}
	mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(c.Number), 'e', -1, 64), "e")
	return max(len(mantissa)-1, 1)
}
