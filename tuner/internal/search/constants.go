package search

// The constants of the search, which are the same for every problem. Losses are the surrogate's:
// one unit is about one standard deviation of a run's noise. Steps are shares of a parameter's range.

// goldenRatio is 2^64/φ, the usual multiplier for mixing bits.
const goldenRatio = 0x9e3779b97f4a7c15

// Blocks.
const (
	// A block's size trades comparisons within an instance against the number of instances seen.
	minBlock, maxBlock = 5, 16
	blocksPerSearch    = 40
	// A budget of time may turn out to buy few runs, so a block then has at most one in so many of those made.
	earlyBlocks = 5
	// The starts run in a few blocks, as long as that costs under a twelfth of the budget.
	maxStartBlocks, startCost = 4, 12
	// An instance on which all runs tied is still drawn one time in so many, since later proposals may differ.
	revisitOneIn = 5
	// A smaller group also takes runs with other seeds, or a single run would be compared with nothing.
	smallGroup = 6
	// fullGroup bounds the number of pairs for each run.
	fullGroup = 32
	// The history is thinned beyond so many runs or coordinates, which bounds memory and the time of a fit.
	minHistory, maxHistory, maxCoordinates = 1000, 30_000, 3_000_000
)

// Comparisons.
const (
	// The pairs of a group of n are not independent. A weight of 3/(n+1) adds up to the information
	// in the ranks where noise dominates, and they hold more where it does not.
	groupWeight = 4
	// failureWeight makes a run without an answer cost more than an ordinary defeat.
	failureWeight = 3
	// Effort only breaks ties, and favours fast starters. So it counts for up to 1+effortDiscount times less where costs differ.
	effortDiscount = 12
	// A defeat by so many times the usual spread counts by its size, up to a weight that one outlier cannot rule with.
	disaster, maxWeight = 12, 20
	// A group whose spread is below this share of the usual one hardly moves a mean, and counts less.
	smallSpread, minWeight = 0.25, 0.05
	// The usual spread is that of so many groups on either side, since spreads shrink as the search goes on.
	neighbours = 8
	// A spread runs from this quantile to the median, so that it ignores hopeless proposals.
	spreadQuantile = 0.1
	// As in a proportional hazards model, a win counts for more the fewer runs are left behind it.
	hazardBase, hazardSlope = 0.5, 0.275
)

// Fitting.
const (
	// refitShare is the growth in evidence that calls for a new fit. It keeps the total cost linear.
	refitShare = 0.08
	// An early fit is cheap, but waits for an eighth more runs, and at most eight.
	earlyRefit = 8
	// From slowFit runs on, a fit is made beside the search, and takes over a third of an interval later.
	slowFit, fitDelay = 1000, 3
	// The first fits to a large history only learn what matters, for which so many runs will do.
	sampleForScales = 300
)

// catchUpStrides thin the history less and less for the first fits.
var catchUpStrides = []int{6, 6, 4, 2}

// Proposals.
const (
	// The initial design is random, since a surrogate of a few runs would mislead.
	initialShare, maxInitial = 0.05, 500
	// So many of the best starts are tried in each of their variants, for up to a twelfth of the budget.
	variedStarts, variantCost = 3, 12
	// drawSpread widens the posterior, which knows nothing of its own misfit.
	drawSpread = 1.12
	// A proposal that its block has already is perturbed at this temperature, and hotter at each retry.
	temperature = 0.16
	// A block of one teaches nothing, so it gets more tries at a new proposal.
	proposalTries, stubbornTries = 3, 10
	// After so many draws, and so many more for each configuration run, a space counts as exhausted.
	exhaustionDraws, exhaustionDrawsPerConfig = 200, 20
	// The share of exploring proposals grows with the runs for each parameter, as the known optimum has less to tell.
	minExploration, maxExploration    = 0.08, 0.4
	explorationFrom, explorationUntil = 40, 160
	// leaps is the number of moves along a valley in one step of a local search.
	leaps = 8
	// The answer is searched for longer than a proposal, which is only drawn from.
	sweeps, polishSweeps = 2, 5
)

// The steps of local searches on the surrogate; 1 is a move to anywhere.
var (
	coarseSteps  = []float64{1, 1, 0.15}
	mediumSteps  = []float64{1, 0.2, 0.1, 0.03}
	polishSteps  = []float64{1, 0.2, 0.1, 0.05, 0.03, 0.01, 0.003}
	perturbSteps = []float64{1, 0.2, 0.05}
)

// Adaptive capping.
const (
	// How many times longer than a good run on the same instance a run may take.
	// A finalist gets more room, because its exact time decides a race.
	searchSlack, raceSlack = 1.5, 3.0
	// A good run is one at this quantile of the finished times.
	goodQuantile = 0.25
	// During the first runs most proposals are poor, so an instance without a time borrows a cap.
	borrowingRuns = 100
	// The first borrowed cap is this share of the cutoff, and doubles after so many runs that reach it.
	firstCapShare, runsToDouble = 0.1, 4
	// Below this share of the cutoff, times are too short to measure.
	leastCapShare = 0.002
)

// Early stopping.
const (
	// One proposal in so many has no envelope. Rules rest on the latest audits, and wait for the first few.
	auditEvery, auditMemory, minAudits = 8, 48, 12
	// The audits that matter are the best of so many, and at least a few.
	goodOneIn, minGood = 4, 6
	// A checkpoint may stop this share of the runs that matter, times its trust.
	boldness = 0.5
	// A checkpoint stops no run below the first trust, and all runs from the second, among the better half too.
	minTrust, fullTrust = 0.1, 0.75
	// The spread of the better runs' gains leaves out this share at each end.
	gainTail = 0.1
	// A trust from few pairs is shrunk as if so many more had shown nothing.
	priorPairs = 6
	// A prediction rests on the nearest few of the latest finished runs. Within a distance, all are about as near.
	similarRuns, curveMemory, nearby = 6, 256, 0.3
)

// checkpoints are the shares of a whole run at which it may be stopped.
var checkpoints = [...]float64{1.0 / 32, 1.0 / 16, 1.0 / 8, 1.0 / 4, 1.0 / 2}

// The final race.
const (
	// It gets this share of the budget: at least minFinal runs if that is under a quarter, and at most maxFinal.
	finalShare, maxFinalShare = 0.08, 0.25
	minFinal, maxFinal        = 40, 1000
	// With fewer runs for each finalist, no test could drop one.
	runsPerFinalist, maxFinalists = 12, 5
	minHorizon                    = 5
	// Where single runs are disasters, a finalist may escape its own in a short race, so the first test waits.
	disasterProof, clearDisaster = 30, 100
	// The race then has room for so many finalists.
	erraticFinalists = 3
	// A winner has run on so many instances of its class, so that a failure on one in six is seen 99 times in 100.
	coveredInstances = 26
	// It must have worked on the few instances on which earlier finalists failed.
	maxSuspects = 3
	// Where the baseline fails too, a finalist may fail up to twice as often by chance.
	failureSlack = 2
	// A winner is ahead of the baseline, and its t score with half of the model's z score passes a test at 10%.
	// The model's counts half because the winner was chosen by it.
	enoughEvidence, priorWeight = 1.3, 0.5
	// A baseline that is behind by this t score need not run in another race.
	settledScore = 3
	// misfit is the error in a finalist's loss that the surrogate cannot see.
	misfit = 0.1
	// Challengers are optima of narrow draws, ranked by their loss less so many standard errors.
	challengerSpread, optimism = 0.5, 2.5
	// A start that is so many standard errors behind gets no place.
	hopeless = 3
	// One is raced whatever the model says if under this share of the runs on its instances beat it.
	seldomBeaten = 0.1
	// Among finalists noise dominates, and one disaster is luck more often than not.
	finalWeight, maxFinalWeight = 0.4, 0.8
)

// Which changes an answer keeps.
const (
	// A change is clear if it passes Benjamini and Hochberg's rule at this false discovery rate.
	falseDiscoveries = 0.1
	// Where some changes are clear, others are likely too: chance may add so many for each clear one.
	chancePerClear = 0.5
	// A small space holds little to be lucky with: chance may add this many, divided by the number of parameters.
	chanceInSmallSpace = 12
	// Any change needs the lower z score. It needs the higher one if it is worth
	// little: beside the surest change, or as a share of what all changes gain.
	leastScore, ampleScore = 0.7, 2.5
	dwarfed, leastShare    = 5, 0.01
	// A change that never loses has a wide standard error, though nothing is in doubt but the size of its gain.
	widestError = 0.5
	// So many of the surest changes are raced if the model expects them to gain this loss together, and need this t score.
	fewChanges, worthARace, jointEvidence = 6, 0.3, 1.65
	// The last fifth of a search screens the changes that have a lower z score, if there are so many.
	screenFrom, sureScore, manyDoubtful = 0.74, 4, 12
)

// Rounding the answer.
const (
	// negligible is a loss that would take some 100,000 runs to show.
	negligible = 0.006
	// sameValue is the distance within which a number is at its default.
	sameValue = 1e-5
	maxDigits = 5
	// A value does as well as the chosen one if it loses at most this share of what the change gains.
	rangeShare              = 0.1
	rangeSteps, rangeDigits = 50, 2
)

// Explanation.
const (
	z95        = 1.96
	curveSteps = 25
)

// Calibration.
const (
	// inertia lets a segment without data continue the one before.
	inertia = 0.5
	// A slope is at least this share of the one before; on a level stretch, unlike losses would look the same.
	flattest = 0.4
	// Differences in loss beyond this do not add up as small ones do, so their pairs count little.
	nearPair          = 2
	calibrationSweeps = 200
)

// bends divide the distance in loss from the best run into segments, which are finest near it.
var bends = [...]float64{0, 0.7, 1.5, 2.5, 4, 6, 9, 14, 1e9}

// Iterated racing, which follows irace.
const (
	// A race gets at least minQuota runs. Each candidate is expected to take runsEach, and up to runsGrowth more in later races.
	minQuota, runsEach, runsGrowth = 30, 8, 5
	maxField                       = 100
	// A wrong drop costs little while the search goes on, so the level is lax.
	iteratedAlpha = 0.4
	// Sampling around an elite narrows from firstDeviation by the factor narrowing over the budget.
	firstDeviation, narrowing = 0.3, 0.2
	// The chance of another choice falls from the sum of these to the first.
	lastSwitch, earlySwitch = 0.1, 0.5
	// These bound the tries in a space that has few configurations left.
	maxRestarts, triesPerCandidate = 20, 10
)
