package split

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"racetune/internal/cut"
)

const (
	// smallestSide is the fewest instances with evidence that make a class.
	smallestSide = 3
	// oddityCharge turns oddity into gain. An instance in the wrong class costs about 3.
	oddityCharge = 2
	// mostStops bounds the thresholds tried on one feature.
	mostStops = 200
	// A cut may give up these shares of its gain for a simpler feature, and for a rounder number.
	alike  = 0.02
	asGood = 0.01
)

// A sweep adds instances in one order. At each stop, those added so far are the ones that meet its cut.
type sweep struct {
	order []int // places in the node's list of instances
	stops []stop
}

type stop struct {
	cut.Cut
	n int
	// oddity is minus the logarithm of the cut's prior chance. A threshold is as
	// likely as its gap is wide, so a cut between two clusters of instances needs
	// less evidence than one through the middle of a cluster.
	oddity float64
}

// sweeps holds every cut of a node, in a form that scores them all in one pass per feature.
type sweeps []sweep

// newSweeps lists the cuts of the instances that have rows. The node's others help to place the thresholds.
func newSweeps(columns cut.Columns, instances, node []int) sweeps {
	places := make(map[int]int, len(instances))
	for place, i := range instances {
		places[i] = place
	}
	var all sweeps
	add := func(order []int, stops []stop) {
		stops = slices.DeleteFunc(stops, func(s stop) bool { return min(s.n, len(instances)-s.n) < smallestSide })
		if len(stops) == 0 {
			return
		}
		s := sweep{stops: thinned(stops)}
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
			add(group, []stop{{columns.Equal(column, group[0]), len(group), math.Log(float64(max(len(groups)-1, 1)))}})
		}
		if values.Texts != nil || len(sorted) == 0 {
			continue
		}
		rising := thresholds(columns, column, values.Sorted(node), places)
		if len(sorted) == len(instances) {
			add(sorted, rising)
			continue
		}
		// Instances without a value meet no cut, so "below" and "not below" divide differently.
		var falling []stop
		for _, s := range slices.Backward(rising) {
			falling = append(falling, stop{s.Opposite(), len(sorted) - s.n, s.oddity})
		}
		add(sorted, rising)
		lowest := values.Numbers[sorted[0]]
		slices.Reverse(sorted)
		add(sorted, append(falling, stop{Cut: columns.Below(column, lowest-math.Abs(lowest)-1, lowest).Opposite(), n: len(sorted)}))
	}
	return all
}

// kinds groups sorted instances by value, if the feature names kinds and not amounts.
func kinds(values *cut.Column, sorted []int) (groups [][]int) {
	const mostNumericKinds = 5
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

// thresholds puts a stop in the widest gap between each two neighbours that have rows.
func thresholds(columns cut.Columns, column int, sorted []int, withRow map[int]int) (stops []stop) {
	numbers, n := columns[column].Numbers, 0
	for place, i := range sorted[:len(sorted)-1] {
		if _, ok := withRow[i]; ok {
			n++
		}
		low, high := numbers[i], numbers[sorted[place+1]]
		if low == high {
			continue
		}
		s := stop{Cut: columns.Below(column, low, high), n: n}
		if digits(s.Cut) > 0 {
			s.oddity = oddity(low, high, numbers[sorted[0]], numbers[sorted[len(sorted)-1]])
		}
		if last := len(stops) - 1; last < 0 || stops[last].n < n {
			stops = append(stops, s)
		} else if s.oddity < stops[last].oddity {
			stops[last] = s
		}
	}
	return stops
}

// oddity compares a gap with its feature's range, and with the size of the numbers around it.
func oddity(low, high, lowest, highest float64) float64 {
	const ofAnyThreshold, most = 1, 8
	width := high/2 - low/2 // halved, so that it cannot overflow
	ofRange, ofSize := width/(highest/2-lowest/2), 2*width/max(math.Abs(low), math.Abs(high))
	return min(ofAnyThreshold-math.Log(min((ofRange+ofSize)/2, 1)), most)
}

// thinned keeps the roundest of each run of neighbouring stops.
func thinned(stops []stop) []stop {
	if len(stops) <= mostStops {
		return stops
	}
	var kept []stop
	for run := range slices.Chunk(stops, (len(stops)+mostStops-1)/mostStops) {
		kept = append(kept, slices.MinFunc(run, func(a, b stop) int { return digits(a.Cut) - digits(b.Cut) }))
	}
	return kept
}

// each calls visit with every cut, and the sum of the rows that meet it.
func (all sweeps) each(rows [][]float64, visit func(s stop, in []float64)) {
	in := make([]float64, len(rows[0]))
	for _, s := range all {
		clear(in)
		added := 0
		for _, stop := range s.stops {
			for ; added < stop.n; added++ {
				floats.Add(in, rows[s.order[added]])
			}
			visit(stop, in)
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

// offer is a cut and what it would gain.
type offer struct {
	stop
	gain float64
}

// merit is the gain, less a charge for an odd cut.
func (o offer) merit() float64 { return o.gain - oddityCharge*o.oddity }

// simplest picks, of the offers that gain about as much as the one of most merit, the one
// that is easiest to read: a kind or "none or some" before a threshold, then
// the earlier feature, then the rounder number.
func simplest(offers []offer) offer {
	if offers = slices.DeleteFunc(offers, func(o offer) bool { return o.gain <= 0 }); len(offers) == 0 {
		return offer{}
	}
	const muchOdder = 2.5
	top := slices.MaxFunc(offers, func(a, b offer) int { return cmp.Compare(a.merit(), b.merit()) })
	offers = slices.DeleteFunc(offers, func(o offer) bool { return o.gain < top.gain*(1-alike) || o.oddity > top.oddity+muchOdder })
	byFeature := func(a, b offer) int { return cmp.Or(min(digits(a.Cut), 1)-min(digits(b.Cut), 1), a.Column-b.Column) }
	best := slices.MinFunc(offers, func(a, b offer) int { return cmp.Or(byFeature(a, b), cmp.Compare(b.merit(), a.merit())) })
	offers = slices.DeleteFunc(offers, func(o offer) bool { return byFeature(o, best) != 0 || o.gain < best.gain*(1-asGood) })
	return slices.MinFunc(offers, func(a, b offer) int { return cmp.Or(digits(a.Cut)-digits(b.Cut), cmp.Compare(b.gain, a.gain)) })
}

// digits counts the significant digits of a threshold. A test for a kind or for zero has none.
func digits(c cut.Cut) int {
	if c.Op == "==" || c.Op == "!=" || c.Number == 0 {
		return 0
	}
	mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(c.Number), 'e', -1, 64), "e")
	return max(len(mantissa)-1, 1)
}
