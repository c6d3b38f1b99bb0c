package search

// A mispredicted branch costs about a tenth of a flip. These choose by arithmetic.

// Either returns a if the condition holds, and else b.
func Either(condition bool, a, b Var) Var { return b ^ (a^b)&-Var(bit(condition)) }

// Both is a && b.
func Both(a, b bool) bool { return bit(a)&bit(b) != 0 }

// Count returns 1 if the condition holds, and else 0.
func Count(condition bool) int { return int(bit(condition)) }

func bit(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}
