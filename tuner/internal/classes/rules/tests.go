// Package rules fits short decision lists over instance features to a matrix of losses.
package rules

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"racetune/internal/scenario/features"
)

const missing = -1

// A Test is a condition on one feature while a list is being fitted: a range of that feature's bins.
type Test struct {
	column, from, to int
	except           bool // it holds outside the range
}

// Feature is the place of the feature that a test reads.
func (t Test) Feature() int { return t.column }

// Tests holds the features in bins, so that one pass over the instances scores every test of a feature.
type Tests struct {
	columns []features.Column
	binned  []binned
}

type binned struct {
	bin   []int32   // by instance
	first []int     // an instance in each bin
	edge  []float64 // the complexity of the threshold below each bin
	kinds bool      // each bin is a value that a rule may name
	tests []Test
}

// NewTests sorts each feature into at most so many bins.
func NewTests(columns []features.Column, instances []int, maxBins int) *Tests {
	ts := &Tests{columns: columns, binned: make([]binned, len(columns))}
	for c := range columns {
		ts.binned[c] = newBinned(&columns[c], instances, maxBins)
		ts.binned[c].listTests(c, columns[c].Texts != nil, !columns[c].Complete(instances))
	}
	return ts
}

// newBinned starts a bin at the widest gap in each run of neighbouring values. Texts get a bin each.
func newBinned(column *features.Column, instances []int, maxBins int) binned {
	b := binned{bin: slices.Repeat([]int32{missing}, len(column.Numbers)+len(column.Texts))}
	sorted := column.Sorted(instances)
	var starts []int // the places in sorted at which a value begins
	for place, i := range sorted {
		if place == 0 || !column.Same(sorted[place-1], i) {
			starts = append(starts, place)
		}
	}
	b.kinds = column.Texts != nil || len(starts) <= maxKinds && !slices.ContainsFunc(starts, func(place int) bool { return !column.Discrete(sorted[place]) })
	edge := func(place int) float64 {
		if column.Texts != nil || place == 0 {
			return maxComplexity
		}
		x := column.Numbers
		return gapComplexity(x[sorted[place-1]], x[sorted[place]], x[sorted[0]], x[sorted[len(sorted)-1]])
	}
	if column.Texts == nil && len(starts) > maxBins {
		kept := starts[:1:1]
		for run := range slices.Chunk(starts[1:], (len(starts)+maxBins-2)/(maxBins-1)) {
			kept = append(kept, slices.MinFunc(run, func(a, b int) int { return cmp.Compare(edge(a), edge(b)) }))
		}
		starts = kept
	}
	for place, i := range sorted {
		if len(b.first) < len(starts) && starts[len(b.first)] == place {
			b.first, b.edge = append(b.first, i), append(b.edge, edge(place))
		}
		b.bin[i] = int32(len(b.first) - 1)
	}
	return b
}

// gapComplexity makes a threshold as likely as its gap is wide, beside its feature's range and the
// size of the numbers around it. So one between two clusters is simpler than one through a cluster.
func gapComplexity(low, high, lowest, highest float64) float64 {
	if low == 0 && lowest == 0 {
		return thresholdComplexity / 2.0 // none or some
	}
	width := high/2 - low/2 // halved, so that it cannot overflow
	ofRange, ofSize := width/(highest/2-lowest/2), 2*width/max(math.Abs(low), math.Abs(high))
	return min(thresholdComplexity-math.Log(min((ofRange+ofSize)/2, 1)), maxComplexity)
}

func (b *binned) listTests(column int, text, incomplete bool) {
	n := len(b.first)
	for bin := range n {
		if b.kinds && (n > 1 || incomplete) {
			b.tests = append(b.tests, Test{column, bin, bin + 1, false})
		}
		if b.kinds && n > 2 {
			b.tests = append(b.tests, Test{column, bin, bin + 1, true})
		}
		if !text && bin > 0 {
			b.tests = append(b.tests, Test{column, 0, bin, false})
		}
		if !text && (bin > 0 || incomplete) { // from the first bin on, it asks for any value
			b.tests = append(b.tests, Test{column, bin, n, false})
		}
	}
}

// Only returns the tests of some of the features.
func (ts *Tests) Only(columns []int) *Tests {
	only := &Tests{columns: ts.columns, binned: slices.Clone(ts.binned)}
	for c := range only.binned {
		if !slices.Contains(columns, c) {
			only.binned[c].tests = nil
		}
	}
	return only
}

// Features is the number of features.
func (ts *Tests) Features() int { return len(ts.columns) }

// Holds reports whether an instance passes a test. A missing value passes none.
func (ts *Tests) Holds(t Test, instance int) bool {
	bin := int(ts.binned[t.column].bin[instance])
	return bin != missing && (t.from <= bin && bin < t.to) != t.except
}

// Divide sorts instances into those that pass a test and the rest.
func (ts *Tests) Divide(t Test, instances []int) (in, out []int) {
	for _, i := range instances {
		if ts.Holds(t, i) {
			in = append(in, i)
		} else {
			out = append(out, i)
		}
	}
	return in, out
}

// isKind reports whether a test names one value.
func (ts *Tests) isKind(t Test) bool { return ts.binned[t.column].kinds && t.to == t.from+1 }

// Complexity says how hard a test is to believe and to read.
func (ts *Tests) Complexity(t Test) float64 {
	b := &ts.binned[t.column]
	complexity := lastFeatureComplexity * float64(t.column) / float64(len(ts.columns))
	switch {
	case t.except:
		return complexity + exceptComplexity
	case ts.isKind(t) && len(b.first) > 2 && ts.columns[t.column].Texts == nil && ts.columns[t.column].Numbers[b.first[t.from]] == 0:
		return complexity + zeroComplexity
	case ts.isKind(t):
		return complexity
	case t.to < len(b.edge):
		return complexity + b.edge[t.to]
	}
	return complexity + b.edge[t.from]
}

// Between draws a test of a feature that a passes and b does not, or the other way round. It is false if there is none.
func (ts *Tests) Between(column, a, b int, rng *rand.Rand) (Test, bool) {
	bins := &ts.binned[column]
	low, high, n := int(min(bins.bin[a], bins.bin[b])), int(max(bins.bin[a], bins.bin[b])), len(bins.first)
	switch {
	case low == high:
		return Test{}, false
	case ts.columns[column].Texts != nil:
		return Test{column, high, high + 1, false}, true
	case low == missing:
		return Test{column, 0, n, false}, true
	}
	// The two directions differ in where missing values go.
	edge := low + 1 + rng.IntN(high-low)
	if rng.IntN(2) == 0 {
		return Test{column, 0, edge, false}, true
	}
	return Test{column, edge, n, false}, true
}

// Scan calls visit with each test, the sum of the rows of the instances that pass it, and their number.
func (ts *Tests) Scan(instances []int, rows [][]float64, visit func(t Test, sum []float64, n int)) {
	if len(instances) == 0 {
		return
	}
	width := len(rows[instances[0]])
	var below []float64 // for each bin, the sums and then the count over all lower ones
	sum := make([]float64, width+1)
	at := func(bin int) []float64 { return below[bin*(width+1) : (bin+1)*(width+1)] }
	for c := range ts.binned {
		b := &ts.binned[c]
		if b.tests == nil {
			continue
		}
		bins := len(b.first)
		below = append(below[:0], make([]float64, (bins+1)*(width+1))...)
		for _, i := range instances {
			if bin := int(b.bin[i]); bin != missing {
				into := at(bin + 1)
				for k, x := range rows[i] {
					into[k] += x
				}
				into[width]++
			}
		}
		for k := width + 1; k < len(below); k++ {
			below[k] += below[k-width-1]
		}
		for _, t := range b.tests {
			to, from, all := at(t.to), at(t.from), at(bins)
			if floats.SubTo(sum, to, from); t.except {
				floats.SubTo(sum, all, sum)
			}
			if n := int(sum[width]); n > 0 && n < len(instances) {
				visit(t, sum[:width], n)
			}
		}
	}
}
