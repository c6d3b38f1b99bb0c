package classes

// Shares of the budget.
const (
	// With fixed classes, one search learns what is good everywhere; halfway, the classes try each other's incumbents.
	fixedOpening, fixedExchange, exchangeBudget = 0.15, 0.5, 0.07
	// With learned ones, a survey and then regular guesses start searches whose incumbents fill the evaluation matrix.
	surveyAt, surveyBudget = 0.07, 0.1
	guessEvery             = 0.11
	matrixAt, matrixBudget = 0.52, 0.16
	// Searches fill the wait for a block's results, but only while the last stage has runs to spare.
	fillUntil = 0.72
	// Whatever is unproven by then is merged.
	learningUntil = 0.9
)

const (
	defaultMaxRows = 6
	// With fewer runs for each leaf, neither a class's search nor its test can show anything.
	runsPerLeaf, minLeaves = 130, 3
	// Leaves in different branches may turn out to be one class, so a few more are grown than there may be rows.
	spareLeaves = 2
	// A guess that chips at the edges would scatter the budget, so each side has a tenth of the instances.
	smallestGuess = 10
	// Until the classes are known, the searches visit about so many instances between two guesses.
	instancesPerGuess, smallestBlock = 150, 5
	// A class's next search starts from so many configurations; more would eat its budget.
	inheritedStarts = 3
	// randomStream sets the plan's random numbers apart from those of its searches.
	randomStream = 0xc1a55e5
)

// The survey and the evaluation matrix.
const (
	mostSurveyed   = 7 // configurations
	fewestSurveyed = 8 // instances
	// nearCopy is the distance within which a configuration adds nothing to a survey.
	nearCopy = 0.2
	// The best fifth of a block has done well.
	goodFraction = 5
	// A matrix repeats instances up to this size; an exchange needs no more than a few blocks for each class.
	minMatrixBlocks, exchangeBlocks = 48, 8
	// Where a new seed gives nothing new, only instances that are kept back can validate a class.
	keptBackShare = 0.4
	knots         = 4  // terms per numeric parameter
	mostTerms     = 64 // the rest are left out, to bound the work
)

// Tests.
const (
	// A wrong guess only costs some runs, and fewer still once there will be a matrix anyway.
	guessLevel, deeperGuessLevel, splitLevel = 0.1, 0.15, 0.05
	// A tree that was fitted to the very losses that judge it must lead by a clear margin.
	treeMargin = 2
	// weakestHypothesis is the t score on the matrix below which a class is not worth validating.
	weakestHypothesis = 1.5
	// validationLevel is one-sided, for the first look. The second has twice this.
	validationLevel = 0.05
	// A look gets a pair for so many runs of the budget; six is the fewest that a sign test can pass on.
	runsPerPair, minPairs, maxPairs = 200, 6, 16
)
