package rules

const (
	// maxConditions keeps a rule readable.
	maxConditions = 3
	// MinClass is the fewest instances that make a class.
	MinClass = 3
	// With more values, a number is an amount and not a kind.
	maxKinds = 5

	// A test's complexity is minus the logarithm of its prior chance. Any threshold is less likely
	// than a test for a kind or for zero, but none is ruled out.
	thresholdComplexity, maxComplexity = 1, 8
	// Users put their plainest features first, and "is" reads better than "is not".
	lastFeatureComplexity, exceptComplexity = 0.9, 0.5
	// Among kinds, 0 tends to stand for "none of these", which reads better as the last row.
	zeroComplexity = 0.7
	// So much complexity doubles the price of a condition.
	doublingComplexity = 4

	// A condition must gain this share of all that a choice for each instance would.
	conditionPrice = 0.002
	// beamWidth partial rules are extended at each step. More found no better lists.
	beamWidth = 4
	// A partial rule is forgiven this share of what its choice loses on average, since a further test may mend that.
	forgiveness = 0.5
	// A local search has nearly always settled after so many passes over the rules.
	passes = 3
	// A threshold does as well as the best if it gives up at most this share of its rule's gain.
	thresholdTolerance = 0.02

	// Among so few given classes, each is tried again after every step.
	fewClasses = 8

	// A threshold keeps this share of its gap clear on either side, unless the gap is a narrow ratio.
	clearance, narrowGap = 0.15, 1.1
	maxDigits            = 15 // of a float64
	epsilon              = 1e-9
)
