package split

const (
	// maxConditions keeps a rule readable.
	maxConditions = 3
	// smallestSide is the fewest instances with evidence that make a class.
	smallestSide = 3
	// shuffles makes 0.025 the smallest level that can be asked for.
	shuffles = 39
	// maxCandidates bounds the thresholds tried on one feature.
	maxCandidates = 200
	// With more values, a number is an amount and not a kind.
	mostNumericKinds = 5

	// penaltyWeight turns a split's penalty into gain. An instance in the wrong class costs about 3.
	penaltyWeight = 2
	// Any threshold is less likely than a test for a kind, but none is ruled out.
	ofAnyThreshold, maxPenalty = 1, 8
	// A split may give up these shares of its gain for a simpler feature, and for a rounder number,
	// unless its penalty is so much higher.
	alike, asGood, muchLessLikely = 0.02, 0.01, 2.5

	// A term counts only for what its z² has above this, so that many idle terms do not drown one that matters.
	idle = 2
	// Half of z² is a log-likelihood, and the terms of one parameter count most things twice.
	slopeDiscount = 4

	// A threshold keeps this share of its gap clear on either side, unless the gap is a narrow ratio.
	clearance, narrowGap = 0.15, 1.1
	maxDigits            = 15 // of a float64

	// A later feature must leave a gap that is wider by this ratio. Excluding one text counts as half a gap.
	clearerMargin, exclusionMargin = 0.8, 0.5
	// fineScale makes asinh a logarithm for all but the tiniest values.
	fineScale = 1e6

	epsilon = 1e-9
)
