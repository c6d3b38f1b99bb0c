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

// Scale maps a number to the axis along which p is searched evenly: x itself, or its logarithm.
func (p Param) Scale(x float64) float64 {
	if p.Log {
		return math.Log(x + p.logShift())
	}
	return x
}

// logShift is added before the logarithm is taken, so that a log scale can start at 0.
// Below about this size, such a scale is linear.
func (p Param) logShift() float64 {
	const decades = 1e4
	switch {
	case p.Low > 0:
		return 0
	case p.Kind == Integer:
		return 1
	case p.Digits > 0:
		return max(p.High/decades, math.Pow10(-p.Digits))
	}
	return p.High / decades
}

// along returns the point a share u of the way from low to high. The conversion
// forbids a fused multiply-add, which would round differently on some processors.
func (d *dimension) along(u, low, high float64) float64 {
	x := d.Scale(low) + float64(u*(d.Scale(high)-d.Scale(low)))
	if d.Log {
		return math.Exp(x) - d.logShift()
	}
	return x
}

func (d *dimension) share(x, low, high float64) float64 {
	return (d.Scale(x) - d.Scale(low)) / (d.Scale(high) - d.Scale(low))
}

// round keeps a proposed real short enough to read and to pass as text.
func (d *dimension) round(x, width float64) float64 {
	decimals := d.Digits
	if decimals == 0 {
		if d.Log {
			width = min(width, x+d.logShift())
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
