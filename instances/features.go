package instances

import "math"

// Features describe a formula in terms that a person can read in a rule. A statistic of an empty
// set, such as the mean weight where no clause is soft, is 0.
type Features struct {
	Variables int
	Clauses   int
	Ratio     float64 // clauses per variable

	K          int // the length of every clause, or 0 if lengths differ
	MinLength  int
	MaxLength  int
	MeanLength float64
	// MeanSoftLength is not in List: it serves published settings, and would seldom make a rule.
	MeanSoftLength float64

	WeightSpread uint64  // largest minus smallest soft weight
	MeanWeight   float64 // of the soft clauses
	HardShare    float64 // of all clauses, from 0 to 1
	MinWeight    uint64
	MaxWeight    uint64
	HardClauses  int
	SoftClauses  int

	UnitShare     float64 // clauses of one literal, of all clauses
	BinaryShare   float64 // clauses of two literals, of all clauses
	PositiveShare float64 // literals that are not negated, of all literals

	// A variable's degree is the number of its literals. Unused variables are left out.
	MeanDegree float64
	MinDegree  int
	MaxDegree  int
	DegreeCV   float64 // standard deviation over mean
}

// A Feature is one named number that describes a formula.
type Feature struct {
	Name  string
	Value float64
}

// List returns the features under the names that rules use, simplest first.
func (f Features) List() []Feature {
	return []Feature{
		{"variables", float64(f.Variables)},
		{"clauses", float64(f.Clauses)},
		{"ratio", f.Ratio},
		{"k", float64(f.K)},
		{"min_length", float64(f.MinLength)},
		{"max_length", float64(f.MaxLength)},
		{"mean_length", f.MeanLength},
		{"weight_spread", float64(f.WeightSpread)},
		{"mean_weight", f.MeanWeight},
		{"hard_share", f.HardShare},
		{"min_weight", float64(f.MinWeight)},
		{"max_weight", float64(f.MaxWeight)},
		{"hard_clauses", float64(f.HardClauses)},
		{"soft_clauses", float64(f.SoftClauses)},
		{"unit_share", f.UnitShare},
		{"binary_share", f.BinaryShare},
		{"positive_share", f.PositiveShare},
		{"mean_degree", f.MeanDegree},
		{"min_degree", float64(f.MinDegree)},
		{"max_degree", float64(f.MaxDegree)},
		{"degree_cv", f.DegreeCV},
	}
}

// Features describes the formula. The first call takes one pass over it; later ones are free.
func (f *Formula) Features() Features {
	f.featuresOnce.Do(func() {
		f.features = Features{Variables: f.variables, Clauses: f.Clauses(), Ratio: quotient(f.Clauses(), f.variables)}
		f.features.measureLengths(f)
		f.features.measureWeights(f)
		f.features.measureDegrees(f)
	})
	return f.features
}

func (f *Features) measureLengths(formula *Formula) {
	if f.Clauses == 0 {
		return
	}
	shortest, longest, units, binaries, start := math.MaxInt, 0, 0, 0, uint32(0)
	for _, end := range formula.ends {
		length := int(end - start)
		start = end
		shortest, longest = min(shortest, length), max(longest, length)
		switch length {
		case 1:
			units++
		case 2:
			binaries++
		}
	}
	if shortest == longest {
		f.K = longest
	}
	f.MinLength, f.MaxLength, f.MeanLength = shortest, longest, quotient(formula.Literals(), f.Clauses)
	f.UnitShare, f.BinaryShare = quotient(units, f.Clauses), quotient(binaries, f.Clauses)
}

func (f *Features) measureWeights(formula *Formula) {
	lightest, heaviest, literals := uint64(math.MaxUint64), uint64(0), 0
	for i := range f.Clauses {
		if formula.Hard(i) {
			f.HardClauses++
			continue
		}
		literals += len(formula.Clause(i))
		weight := formula.Weight(i)
		lightest, heaviest = min(lightest, weight), max(heaviest, weight)
	}
	f.SoftClauses, f.HardShare = f.Clauses-f.HardClauses, quotient(f.HardClauses, f.Clauses)
	if f.SoftClauses > 0 {
		f.MinWeight, f.MaxWeight, f.WeightSpread = lightest, heaviest, heaviest-lightest
		f.MeanSoftLength = quotient(literals, f.SoftClauses)
		f.MeanWeight = float64(formula.softWeight) / float64(f.SoftClauses)
	}
}

func (f *Features) measureDegrees(formula *Formula) {
	total := formula.Literals()
	if total == 0 {
		return
	}
	// The count's low byte has an array of its own, which fits the processor's caches far longer.
	low, high := make([]uint8, f.Variables+1), make([]uint32, f.Variables+1)
	negated := 0
	for _, literal := range formula.literals {
		v := variableOf(literal)
		if low[v]++; low[v] == 0 {
			high[v]++
		}
		negated += int(uint32(literal) >> 31)
	}
	used, squares := 0, 0
	f.MinDegree = total
	for v := range low {
		if degree := int(high[v])<<8 | int(low[v]); degree > 0 {
			used++
			squares += degree * degree
			f.MinDegree, f.MaxDegree = min(f.MinDegree, degree), max(f.MaxDegree, degree)
		}
	}
	f.PositiveShare, f.MeanDegree = quotient(total-negated, total), quotient(total, used)
	// The conversion forbids a fused multiply-add, which would round differently on arm64.
	variance := quotient(squares, used) - float64(f.MeanDegree*f.MeanDegree)
	f.DegreeCV = math.Sqrt(max(variance, 0)) / f.MeanDegree
}

func quotient(a, b int) float64 {
	if b == 0 {
		return 0
	}
	return float64(a) / float64(b)
}
