package classes

// Shares of the budget.
const (
	// With fixed classes, one search learns what is good everywhere; halfway, the classes try each other's incumbents.
	fixedOpening, fixedExchange, exchangeBudget = 0.15, 0.5, 0.07
	// With learned ones, a survey shows early which instances need searches of their own.
	surveyAt, surveyBudget = 0.04, 0.06
	regroupEvery           = 0.1
	// A round that is not over by then is given up, to leave the final races their runs.
	lastFit = 0.88
	// The first batch of a choice among a few configurations runs them all. Each later one ends this much further on.
	firstBatch, batchGrowth = 0.15, 1.6
)

// The rules are fitted twice: early, so that a stopped job has a table and the groups borrow
// from each other, and late, with runs to spare for tuning each class.
var fitRounds = []struct{ at, budget float64 }{{0.4, 0.04}, {0.68, 0.14}}

const (
	defaultMaxRows = 6
	// With fewer runs for each group, its search can show nothing.
	runsPerGroup, minGroups = 130, 3
	// A group that chips at the edges would scatter the budget, so each has a tenth of the instances.
	smallestGroup = 10
	// Until the classes are known, the searches visit about so many instances between two groupings.
	instancesPerGrouping, smallestBlock = 150, 5
	// A class's next search starts from so many configurations; more would eat its budget.
	inheritedStarts = 3
	// randomStream sets the plan's random numbers apart from those of its searches.
	randomStream = 0xc1a55e5
)

// The portfolio and its evaluation matrix.
const (
	mostSurveyed, fewestSurveyed = 5, 8 // configurations, and instances
	// nearCopy is the distance within which a configuration adds nothing to a survey.
	nearCopy = 0.2
	// The best fifth of a block has done well.
	goodFraction = 5
	// A choice is evaluated whole, without a search, if each value can have so many runs.
	runsPerChoice = 8
	// So many configurations beyond the number of rows stay in the portfolio, as its order is uncertain.
	spareConfigs = 2
	// A batch has at least so many blocks for each group; an exchange needs no more for each class.
	blocksPerGroup, exchangeBlocks = 4, 8
	// A round of runs ends once the trees disagree on less than this share of what the table gains.
	settledShare = 0.02
	// The trees may agree and be wrong, so every instance counts for this share of the mean stake.
	leastStake = 0.1
)

// The forest.
const (
	knots    = 4  // terms for each numeric parameter
	maxTerms = 48 // the rest are left out, to bound the work
	maxBins  = 48 // thresholds for each feature, before a rule's own are refined
	// Rules may read so many of the features that the trees used most.
	ruleFeatures = 24
	// A regret counts by its logarithm, from this quantile of all regrets on.
	smallRegret = 0.25
	// Each repeat of the cross-validation has so many folds, and each fold its own trees.
	folds, treesPerFold, repeats = 3, 8, 4
)

// The number of rules.
const (
	// Classes must gain this t score on instances that did not choose them: a test at 10%,
	// or at 1% where they will divide the runs that are left.
	classEvidence, tunedClassEvidence = 1.28, 2.33
	// A further rule must add this share of the table's gain, and more where it will divide the runs.
	ruleShare, tunedRuleShare = 0.015, 0.04
	// A rule has come back if another of its choice shares so much of their instances.
	sameRule = 0.7
	// A class that comes back less often is not worth its share of the runs.
	leastStability = 0.3
)
