package objective

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// Sure is the confidence at which a limit counts as met, or as broken.
	Sure = 0.95
	// FewestSampled instances are a sample of others. Fewer stand only for themselves, so the unit of evidence is the run.
	FewestSampled = 6
)

// A Limit bounds the mean of a measure.
type Limit struct {
	Measure string
	AtLeast bool // and else at most
	Bound   float64
}

var limitText = regexp.MustCompile(`^\s*([^<>=]*[^<>=\s])\s*(<=|>=|≤|≥)\s*(\S+)\s*$`)

// ParseLimit reads a limit such as "memory <= 2000".
func ParseLimit(text string) (Limit, error) {
	if match := limitText.FindStringSubmatch(text); match != nil {
		if bound, err := strconv.ParseFloat(match[3], 64); err == nil && math.Abs(bound) < Unbounded {
			return Limit{match[1], match[2] == ">=" || match[2] == "≥", bound}, nil
		}
	}
	return Limit{}, fmt.Errorf("%q is no limit; write a measure, <= or >=, and a plain number, as in memory <= 2000", text)
}

func (l Limit) String() string {
	op := " <= "
	if l.AtLeast {
		op = " >= "
	}
	return l.Measure + op + string(appendNumber(nil, l.Bound))
}

// MarshalText writes what ParseLimit reads.
func (l Limit) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText is ParseLimit.
func (l *Limit) UnmarshalText(text []byte) (err error) {
	*l, err = ParseLimit(string(text))
	return err
}

// Sign is 1 where lower values are safer, and else -1.
func (l Limit) Sign() float64 {
	if l.AtLeast {
		return -1
	}
	return 1
}

// Excess is how far x lies beyond the bound. It is 0 or less where the limit holds.
func (l Limit) Excess(x float64) float64 { return l.Sign() * (x - l.Bound) }

// An Estimate describes a sample of a measure.
type Estimate struct {
	Mean, Deviation, Skew float64
	N                     int
	Exact                 bool // the sample is all there is
}

// Estimate takes one value from each unit of evidence, usually an instance: the mean over those of its runs that have the measure.
func (o Objective) Estimate(measure string, units [][]Result) Estimate {
	var means []float64
	for _, results := range units {
		var values []float64
		for _, r := range results {
			if x, ok := o.Read(r, measure); ok {
				values = append(values, x)
			}
		}
		if values != nil {
			means = append(means, mean(values))
		}
	}
	e := Estimate{N: len(means)}
	if e.N > 0 {
		e.Mean = mean(means)
	}
	for _, x := range means {
		e.Deviation += (x - e.Mean) * (x - e.Mean) / float64(max(e.N-1, 1))
	}
	if e.Deviation = math.Sqrt(e.Deviation); e.N > 2 && e.Deviation > 0 {
		e.Skew = stat.Skew(means, nil)
	}
	return e
}

// mean is exact where all values are equal, as they may be to a bound.
func mean(values []float64) (m float64) {
	for i, x := range values {
		m += (x - m) / float64(i+1)
	}
	return m
}

// Confidence is the level of the one-sided interval of the mean that just reaches the bound. The interval is
// Student's, and the first Cornish-Fisher term lengthens it where a long tail points at the bound.
func (l Limit) Confidence(e Estimate) float64 {
	n, excess := float64(e.N), l.Excess(e.Mean)
	switch {
	case e.N == 0 || e.N == 1 && !e.Exact:
		return 0.5
	case (e.Exact || e.Deviation == 0) && excess > 0:
		return 0
	case e.Exact || e.Deviation == 0:
		return 1
	}
	// The distance t of the bound from the mean is z + a(2z² + 1), for a skew a that is not negative.
	t := math.Abs(excess) / e.Deviation * math.Sqrt(n)
	a := max(-math.Copysign(1, excess)*l.Sign()*e.Skew, 0) / (6 * math.Sqrt(n))
	rest := max(t-a, 0)
	z := 2 * rest / (1 + math.Sqrt(1+8*a*rest))
	return distuv.StudentsT{Sigma: 1, Nu: n - 1}.CDF(-math.Copysign(z, excess))
}

// TradeOff reads the name of a second objective, as a limit without a bound. A minus before it asks for high values.
func TradeOff(text string) Limit {
	measure, high := strings.CutPrefix(text, "-")
	return Limit{Measure: measure, AtLeast: high}
}
