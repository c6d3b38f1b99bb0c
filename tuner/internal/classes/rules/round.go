package rules

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"racetune/internal/scenario/features"
)

// A Written rule has conditions on the features' own values.
type Written struct {
	When       []features.Condition
	Thresholds [][2]float64 // for each condition, the lowest and highest number that do as well
	Choice     int
	Instances  []int // those for which it is the first that holds
	columns    []int
}

// Write gives each threshold of a list the roundest number among those that do about as well.
func (ts *Tests) Write(list List, instances []int, losses [][]float64) []Written {
	written := make([]Written, len(list))
	for place, r := range list {
		written[place] = ts.literal(r)
	}
	for place := range written {
		w, gains := &written[place], make([]float64, len(losses))
		for _, i := range instances {
			if rest := written[place+1:]; len(rest) > 0 {
				gains[i] = losses[i][rest[slices.IndexFunc(rest, func(w Written) bool { return ts.holds(&w, i, -1) })].Choice] - losses[i][w.Choice]
			}
		}
		instances = ts.round(w, instances, gains, thresholdTolerance)
	}
	// Rounding may leave a rule without instances, and then the one before it takes all.
	written = slices.DeleteFunc(written, func(w Written) bool { return w.Instances == nil })
	written[len(written)-1].When, written[len(written)-1].Thresholds = nil, nil
	return written
}

// literal puts each threshold on the edge of its bin.
func (ts *Tests) literal(r Rule) Written {
	w := Written{Choice: r.Choice}
	for _, t := range r.tests {
		b, op, bin := &ts.binned[t.column], ">=", t.from
		switch {
		case t.except:
			op = "!="
		case ts.isKind(t):
			op = "=="
		case t.to < len(b.first):
			op, bin = "<", t.to
		}
		value, _ := ts.columns[t.column].At(b.first[bin])
		w.When = append(w.When, features.Condition{Feature: value.Name, Op: op, Number: value.Number, Text: value.Text})
		w.columns, w.Thresholds = append(w.columns, t.column), append(w.Thresholds, [2]float64{value.Number, value.Number})
	}
	return w
}

// holds reports whether an instance meets all conditions but the one at a place.
func (ts *Tests) holds(w *Written, instance, but int) bool {
	for at, c := range w.When {
		if value, known := ts.columns[w.columns[at]].At(instance); at != but && (!known || !c.Holds(value)) {
			return false
		}
	}
	return true
}

// round moves a rule's thresholds, gives it its instances among those that reach it, and returns the others.
func (ts *Tests) round(w *Written, reaching []int, gains []float64, tolerance float64) (rest []int) {
	for at, c := range w.When {
		if c.Op == "==" || c.Op == "!=" {
			continue
		}
		column := &ts.columns[w.columns[at]]
		sorted := column.Sorted(slices.DeleteFunc(slices.Clone(reaching), func(i int) bool { return !ts.holds(w, i, at) }))
		if low, high, ok := goodRange(column.Numbers, sorted, gains, c, tolerance); ok {
			w.When[at], w.Thresholds[at] = threshold(c, low, high, column.Numbers[sorted[0]]), [2]float64{low, high}
		}
	}
	for _, i := range reaching {
		if ts.holds(w, i, -1) {
			w.Instances = append(w.Instances, i)
		} else {
			rest = append(rest, i)
		}
	}
	return rest
}

// goodRange returns the values between which a threshold gains nearly the most. It is false
// if no gap does as well as the condition, as for one that only asks for a value.
func goodRange(x []float64, sorted []int, gains []float64, c features.Condition, tolerance float64) (low, high float64, ok bool) {
	type gap struct{ low, high, gain float64 }
	var gaps []gap
	var below, total, present float64
	for _, i := range sorted {
		if total += gains[i]; c.Holds(features.Value{Number: x[i]}) {
			present += gains[i]
		}
	}
	for place := 1; place < len(sorted); place++ {
		below += gains[sorted[place-1]]
		if g := (gap{x[sorted[place-1]], x[sorted[place]], below}); g.low < g.high {
			if c.Op == ">=" {
				g.gain = total - below
			}
			gaps = append(gaps, g)
		}
	}
	if gaps == nil {
		return 0, 0, false
	}
	best := slices.MaxFunc(gaps, func(a, b gap) int { return cmp.Compare(a.gain, b.gain) })
	enough := best.gain - (tolerance+epsilon)*math.Abs(best.gain)
	first := slices.Index(gaps, best)
	last := first
	for first > 0 && gaps[first-1].gain >= enough {
		first--
	}
	for last+1 < len(gaps) && gaps[last+1].gain >= enough {
		last++
	}
	return gaps[first].low, gaps[last].high, best.gain >= present-epsilon*math.Abs(present)
}

// threshold moves a condition to a round number above low and up to high.
func threshold(c features.Condition, low, high, lowest float64) features.Condition {
	switch c.Number = Round(low, high); {
	case c.Number != low:
	case c.Op == ">=":
		c.Op = ">"
	case low == lowest:
		c.Op = "=="
	default:
		c.Op = "<="
	}
	return c
}

// Round returns a round threshold between two values. Zero beats all others, as
// "none or some" is the plainest split, and between neighbouring whole numbers it
// is the higher. Otherwise it keeps clear of both values, so that a new instance
// close to one of them falls on the same side.
func Round(low, high float64) float64 {
	switch {
	case low <= 0 && high >= 0:
		return 0
	case high-low == 1 && low == math.Trunc(low):
		return high
	case high < 0:
		return -Round(-high, -low)
	}
	// Sizes and weights span orders of magnitude, so the middle is the geometric one.
	at := func(share float64) float64 { return math.Exp((1-share)*math.Log(low) + share*math.Log(high)) }
	from, middle, to := at(clearance), at(0.5), at(1-clearance)
	if high < narrowGap*low { // no room to keep clear
		from, to = low, high
	}
	for digits := range maxDigits {
		round, err := strconv.ParseFloat(strconv.FormatFloat(middle, 'e', digits, 64), 64)
		if err == nil && round >= from && round <= to && round > low && round <= high {
			return round
		}
	}
	return high
}
