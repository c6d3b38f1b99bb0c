package instances

import "fmt"

// The largest formula that is read, built or generated.
const (
	MaxVariables = 100_000_000
	MaxClauses   = 250_000_000
	MaxLiterals  = 500_000_000
)

const (
	// maxText bounds a file's size after decompression.
	maxText = 8 << 30
	// maxWindow bounds the memory that a compressed file may demand for its dictionary.
	maxWindow = 256 << 20
	// A solver needs memory for every variable, used or not. Beyond freeVariables a formula must
	// have a literal for each maxSparsity of them, so that a tiny file cannot ask for gigabytes.
	freeVariables = 2_000_000
	maxSparsity   = 10
)

type size struct{ variables, clauses, literals int }

// checkCounts refuses a formula, finished or not, that has too much of something.
func checkCounts(s size) error {
	const advice = "; use a smaller instance"
	switch {
	case s.variables > MaxVariables:
		return fmt.Errorf("%d variables are past the limit of %d"+advice, s.variables, MaxVariables)
	case s.clauses > MaxClauses:
		return fmt.Errorf("the formula is past the limit of %d clauses"+advice, MaxClauses)
	case s.literals > MaxLiterals:
		return fmt.Errorf("the formula is past the limit of %d literals"+advice, MaxLiterals)
	}
	return nil
}

// checkSize refuses a finished formula that is too large or too sparse.
func checkSize(s size) error {
	if err := checkCounts(s); err != nil {
		return err
	}
	if limit := max(freeVariables, maxSparsity*s.literals); s.variables > limit {
		return fmt.Errorf("%d variables are past the limit of %d for a formula with %d literals; "+
			"correct the header, or number the variables without gaps", s.variables, limit, s.literals)
	}
	return nil
}
