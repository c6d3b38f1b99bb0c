package space

import (
	"math"
	"strconv"
)

// fromUnit maps u in [0, 1] to a value. An integer k owns the cell [k, k+1) of its scale.
func (d *dimension) fromUnit(u, low, high float64) float64 {
	switch d.Kind {
	case Real:
		if u == 0 || low == high {
			return low
		}
		if u == 1 {
			return high
		}
		return d.clamp(d.round(d.along(u, low, high), high-low), low, high)
	case Integer:
		return d.clamp(math.Floor(d.along(u, low, high+1)), low, high)
	default:
		n := float64(len(d.Values))
		return min(math.Floor(u*n), n-1)
	}
}

// toUnit undoes fromUnit. Integers and choices map to the middle of their cells.
func (d *dimension) toUnit(x, low, high float64) float64 {
	switch {
	case !d.Numeric():
		return (x + 0.5) / float64(len(d.Values))
	case low == high:
		return 0.5
	case d.Kind == Integer:
		return (d.share(x, low, high+1) + d.share(x+1, low, high+1)) / 2
	default:
		return d.share(x, low, high)
	}
}

// along returns the point a share u of the way from low to high. The conversions
// forbid fused multiply-adds, which would round differently on some processors.
func (d *dimension) along(u, low, high float64) float64 {
	if d.Log {
		return math.Exp(math.Log(low) + float64(u*(math.Log(high)-math.Log(low))))
	}
	return low + float64(u*(high-low))
}

func (d *dimension) share(x, low, high float64) float64 {
	if d.Log {
		x, low, high = math.Log(x), math.Log(low), math.Log(high)
	}
	return (x - low) / (high - low)
}

// round keeps a proposed real short enough to read and to pass as text.
func (d *dimension) round(x, width float64) float64 {
	decimals := d.Digits
	if decimals == 0 {
		if d.Log {
			width = min(width, x)
		}
		decimals = 6 - int(math.Ceil(math.Log10(width)))
	}
	scale := math.Pow10(decimals)
	if decimals >= 0 && decimals <= 22 && math.Abs(x)*scale < 1e15 { // both operands of the division are exact
		return math.Round(x*scale) / scale
	}
	significant := min(max(decimals+int(math.Ceil(math.Log10(math.Abs(x)))), 1), 15)
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', significant-1, 64), 64) // on overflow it is clamped later
	return rounded
}
