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
}

// sweeps holds every cut of a node, in a form that scores them all in one pass per feature.
type sweeps []sweep

func newSweeps(columns cut.Columns, instances []int) sweeps {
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
		for _, group := range kinds(values, sorted) {
			add(group, []stop{{columns.Equal(column, group[0]), len(group)}})
		}
		if values.Texts != nil || len(sorted) == 0 {
			continue
		}
		rising := thresholds(columns, column, sorted)
		if len(sorted) == len(instances) {
			add(sorted, rising)
			continue
		}
		// Instances without a value meet no cut, so "below" and "not below" divide differently.
		var falling []stop
		for _, s := range slices.Backward(rising) {
			falling = append(falling, stop{s.Opposite(), len(sorted) - s.n})
		}
		add(sorted, rising)
		lowest := values.Numbers[sorted[0]]
		slices.Reverse(sorted)
		add(sorted, append(falling, stop{columns.Below(column, lowest-math.Abs(lowest)-1, lowest).Opposite(), len(sorted)}))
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

func thresholds(columns cut.Columns, column int, sorted []int) (stops []stop) {
	numbers := columns[column].Numbers
	for n := 1; n < len(sorted); n++ {
		if low, high := numbers[sorted[n-1]], numbers[sorted[n]]; low < high {
			stops = append(stops, stop{columns.Below(column, low, high), n})
		}
	}
	return stops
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

// each calls visit with every cut, and the sum and number of the rows that meet it.
func (all sweeps) each(rows [][]float64, visit func(c cut.Cut, in []float64, n int)) {
	in := make([]float64, len(rows[0]))
	for _, s := range all {
		clear(in)
		added := 0
		for _, stop := range s.stops {
			for ; added < stop.n; added++ {
				floats.Add(in, rows[s.order[added]])
			}
			visit(stop.Cut, in, added)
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
	cut.Cut
	gain float64
}

// simplest picks, of the offers that gain about as much as the best, the one
// that is easiest to read: a kind or "none or some" before a threshold, then
// the earlier feature, then the rounder number.
func simplest(offers []offer) offer {
	var most float64
	for _, o := range offers {
		most = max(most, o.gain)
	}
	if most == 0 {
		return offer{}
	}
	offers = slices.DeleteFunc(offers, func(o offer) bool { return o.gain < most*(1-alike) })
	byFeature := func(a, b offer) int { return cmp.Or(min(digits(a.Cut), 1)-min(digits(b.Cut), 1), a.Column-b.Column) }
	best := slices.MinFunc(offers, func(a, b offer) int { return cmp.Or(byFeature(a, b), cmp.Compare(b.gain, a.gain)) })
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
