package instances

import (
	"errors"
	"math"
	"math/bits"
	"regexp"
	"strconv"
	"strings"
)

// A Decimal is a weight or a cost as a file writes it: exactly Digits / 10^Places.
type Decimal struct {
	Digits uint64
	Places int
}

// maxPlaces is as many decimals as leave the weight 1 within 64 bits.
const maxPlaces = 19

var (
	decimalPattern = regexp.MustCompile(`^\+?(\d*)\.?(\d*)(?:[eE]([-+]?\d{1,3}))?$`)
	errNoDecimal   = errors.New("it is not a number of 0 or more")
	errLongDecimal = errors.New("its digits are past the limit of 2^64-1, or it has over 19 decimals")
)

// ParseDecimal reads a number that is not negative, such as 12, 0.75 or 1e-3, with as few places as it needs.
func ParseDecimal(text string) (Decimal, error) {
	if whole, err := strconv.ParseUint(text, 10, 64); err == nil {
		return Decimal{Digits: whole}, nil
	}
	m := decimalPattern.FindStringSubmatch(text)
	if m == nil || m[1]+m[2] == "" {
		return Decimal{}, errNoDecimal
	}
	exponent, _ := strconv.Atoi(m[3]) // 0 if there is none
	significant := strings.TrimRight(m[1]+m[2], "0")
	if significant == "" {
		return Decimal{}, nil
	}
	places := len(significant) - len(m[1]) - exponent
	digits, err := strconv.ParseUint(significant+strings.Repeat("0", max(-places, 0)), 10, 64)
	if err != nil || places > maxPlaces {
		return Decimal{}, errLongDecimal
	}
	return Decimal{digits, max(places, 0)}, nil
}

// Scaled returns d times 10^places, rounded down. If that is past 2^64-1, it returns 2^64-1 and false.
func (d Decimal) Scaled(places int) (uint64, bool) {
	scaled := d.Digits
	for range d.Places - places {
		scaled /= 10
	}
	for range places - d.Places {
		var overflow uint64
		if overflow, scaled = bits.Mul64(scaled, 10); overflow != 0 {
			return math.MaxUint64, false
		}
	}
	return scaled, true
}

// Nearest is like Scaled, but rounds to the nearest. It suits a sum that was made in floating point.
func (d Decimal) Nearest(places int) uint64 {
	scaled, _ := d.Scaled(places)
	if finer, _ := d.Scaled(places + 1); d.Places > places && finer%10 >= 5 {
		scaled++
	}
	return scaled
}

func (d Decimal) less(other Decimal) bool {
	places := max(d.Places, other.Places)
	a, aFits := d.Scaled(places)
	b, bFits := other.Scaled(places)
	return aFits && (a < b || !bFits)
}

// Float returns the nearest float64.
func (d Decimal) Float() float64 {
	if d.Places == 0 {
		return float64(d.Digits)
	}
	x, _ := strconv.ParseFloat(d.String(), 64) // it is a number
	return x
}

// String writes d exactly, with no zeros at the end of its decimals.
func (d Decimal) String() string {
	digits := strconv.FormatUint(d.Digits, 10)
	if d.Places <= 0 {
		return digits
	}
	digits = strings.Repeat("0", max(d.Places+1-len(digits), 0)) + digits
	point := len(digits) - d.Places
	return strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
}

// MarshalJSON writes d as a number.
func (d Decimal) MarshalJSON() ([]byte, error) { return []byte(d.String()), nil }

// Decimals returns the most decimals that a soft weight has in the formula's file. Weights, costs
// and features are whole numbers of the last of those places.
func (f *Formula) Decimals() int { return f.decimals }

// InFileUnits returns a weight or a cost in the units of the formula's file.
func (f *Formula) InFileUnits(cost uint64) Decimal { return Decimal{cost, f.decimals} }

var errDecimalSum = errors.New("counted in their last decimal place, the soft weights sum to more than 2^64-1; round them to fewer decimals")

// rescale gives the weights so far more decimals.
func (l *clauseList) rescale(decimals int) error {
	sum, fits := Decimal{l.softWeight, l.decimals}.Scaled(decimals)
	if !fits {
		return errDecimalSum
	}
	factor, _ := Decimal{1, l.decimals}.Scaled(decimals)
	l.storeWeights()
	for i := range l.weights {
		l.weights[i] *= factor
	}
	l.softWeight, l.decimals = sum, decimals
	return nil
}
