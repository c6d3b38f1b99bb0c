package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// axis is numeric, or else has a name at each whole number.
type axis struct {
	label     string
	low, high float64
	log       bool
	names     []string
}

// spanning returns an axis with a little room around the finite values.
func spanning(label string, log bool, values ...float64) axis {
	const largest = 1e300 // leaves room for the margins
	a := axis{label: label, low: math.Inf(1), high: math.Inf(-1)}
	for _, x := range values {
		if math.Abs(x) < largest {
			a.low, a.high = min(a.low, x), max(a.high, x)
		}
	}
	switch {
	case a.low > a.high:
		a.low, a.high = 0, 1
	case a.high-a.low <= 1e-9*max(math.Abs(a.high), 1e-9):
		room := max(math.Abs(a.low)/10, 0.5)
		a.low, a.high = a.low-room, a.high+room
	case log && a.low > 1/largest:
		room := min(math.Pow(a.high/a.low, 0.03), 10)
		a.low, a.high, a.log = a.low/room, a.high*room, true
	default:
		room := 0.04 * (a.high - a.low)
		a.low, a.high = a.low-room, a.high+room
	}
	return a
}

// wide reports whether values call for a logarithmic axis.
func wide(values []float64) bool {
	return len(values) > 0 && slices.Min(values) > 0 && slices.Max(values) > 30*slices.Min(values)
}

// listing returns a y axis with the first name at the top.
func listing(label string, names []string) axis {
	reversed := slices.Clone(names)
	slices.Reverse(reversed)
	return naming(label, reversed)
}

func naming(label string, names []string) axis {
	return axis{label: label, low: -0.5, high: float64(len(names)) - 0.5, names: names}
}

// at returns the coordinate of a listing's place.
func (a axis) at(place int) float64 { return float64(len(a.names) - 1 - place) }

func (a axis) apply(to *plot.Axis, room vg.Length) {
	to.Label.Text, to.Label.Padding, to.Padding = wrapped(a.label, axisText, room), 3, 2
	to.Label.TextStyle.Font, to.Tick.Label.Font = textStyle(axisText).Font, textStyle(smallText).Font
	to.Label.TextStyle.Color, to.Tick.Label.Color = black, black
	to.Color, to.Tick.Color, to.Tick.Length = grey, grey, 3
	to.Tick.Marker = plot.ConstantTicks(a.ticks())
	if a.log {
		to.Scale = plot.LogScale{}
	}
}

func (a axis) ticks() []plot.Tick {
	var ticks []plot.Tick
	for i, name := range a.names {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: wrapped(name, smallText, 130)})
	}
	if a.names != nil {
		return ticks
	}
	for _, x := range a.roundValues() {
		ticks = append(ticks, plot.Tick{Value: x, Label: number(x, 10)})
	}
	return ticks
}

// roundValues returns a handful of powers of ten, or of multiples of 1, 2 or 5 times one.
func (a axis) roundValues() []float64 {
	const most = 6
	var values []float64
	if first, last := math.Ceil(math.Log10(a.low)), math.Floor(math.Log10(a.high)); a.log && a.high > 5*a.low {
		factors := []float64{1}
		if last-first == 1 {
			factors = []float64{0.3, 1}
		} else if last <= first {
			factors = []float64{0.2, 0.5, 1}
		}
		for power := first; power <= last+1; power += max(math.Ceil((last-first+1)/most), 1) {
			for _, factor := range factors {
				values = append(values, factor*math.Pow(10, power))
			}
		}
		return slices.DeleteFunc(values, func(x float64) bool { return x < a.low || x > a.high })
	}
	least := (a.high - a.low) / most
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < least {
			step *= factor
		}
	}
	for i := math.Ceil(a.low / step); i*step <= a.high; i++ {
		values = append(values, i*step+0) // adding zero turns -0 into 0
	}
	return values
}

// number writes x with at most so many digits, and with an exponent only where that is shorter by far.
func number(x float64, digits int) string {
	short := strconv.FormatFloat(x, 'g', digits, 64)
	x, _ = strconv.ParseFloat(short, 64)
	short = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(x, 'e', -1, 64))
	if long := strconv.FormatFloat(x, 'f', -1, 64); len(long) <= len(short)+3 {
		return long
	}
	return short
}
