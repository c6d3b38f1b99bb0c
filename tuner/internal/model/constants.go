package model

// The constants of the surrogate, which are the same for every problem. One unit of loss is about
// one standard deviation of a run's noise, and distances are shares of a parameter's range.

// The size of a model, which bounds the cost of a fit.
const (
	maxCurveTerms, maxCentres = 450, 160
	minTerms, maxTerms        = 3, 14 // of one curve
	centresPerRoot            = 2.5   // of the number of runs
	maxInteracting            = 16    // about how many active parameters the kernel looks at
	// maxCells is the most values that an integer can have and still be searched cell by cell.
	maxCells = 40
	// A term is kept if its prior variance, summed over the runs, is visible. In a large
	// space the threshold rises step by step, and from crowded on a curve may be a mere line.
	visible, thresholdStep, crowded, maxThreshold = 0.5, 4, 4, 1e5
	// A model of more weights than usual is refitted less often.
	usualSize, maxSlowness = 250, 3
)

// The priors.
const (
	// A curve's terms fall off beyond the knee, so that it is smooth unless the runs say otherwise.
	lineAmplitude, spectrumKnee = 0.8, 3.6
	// Leaving the default has a price, as a share of a curve's scale. One weight is shared by all
	// ordered axes and one by the unordered ones; they come first, are learned, and may turn negative.
	priorWeights                       = 2
	priorWeightMean, priorWeightSpread = 0.3, 0.5
	defaultReach                       = 0.4 // the distance at which half of that price is due
	// The scales before any run. In a space of many parameters, each is expected to matter less.
	curveScale, kernelScale = 0.6, 0.7
	fewParameters, dilution = 8, 0.25
	// scaleSpread is the standard deviation of the logarithms of the curves' scales.
	scaleSpread = 1.15
	// The first scales count as so many observations. The typical one errs upward, so that untried parameters get tried.
	priorCount, typicalBias = 2.0, 1.1
	// One fit on few runs must not throw a scale far.
	minScale, maxScale, maxGrowth = 0.02, 1e3, 2
	// A family this many times smaller than the largest expects more of each parameter, steeply and up to a limit.
	alikeFamily, familySteepness, maxFamilyShare = 1.5, 3, 5
)

// The kernel.
const (
	orderedStretch = 6   // makes the mean squared difference of two uniform values 1
	absence        = 0.5 // the distance between an active and an inactive value
	reach          = 1.5 // the squared distance between two random points
	// The kernel needs detail near the best loss, and comparisons far behind it say little.
	nearBest, hopeless = 2, 6
)

// The fit.
const (
	// caution mixes Jaakkola and Jordan's bound into the logistic's curvature. The
	// exact one vanishes for a clear defeat, which would leave bad regions looking unexplored.
	caution = 0.35
	// Each fit starts from the last, so a few steps do. One may overshoot by a share of what it promises.
	newtonSteps, lineSearchSteps = 4, 6
	overshoot, worthAStep        = 0.3, 0.1
	epsilon                      = 1e-6
	maxExponent                  = 50
)

// Searching and reading a model.
const (
	// Local searches start in so many regions, and in fewer the more coordinates each has.
	minAnchors, maxAnchors, maxFamilyAnchors = 2, 8, 24
	anchorCoordinates, anchorParts           = 60, 3
	// The best fifth of the points lies along the valleys.
	leadingFraction, maxLeading = 5, 200
	// A leap is from twice to a quarter of the distance between two of those.
	longestLeap, leapOctaves = 2, 3
	// A pinned parameter must leave the valley that it was in.
	pinTries, pinDistance = 8, 0.1
	// significant is how many standard errors set a difference apart from chance.
	significant = 2
	// A value within edge of an end presses on it if the loss is clearly higher a step inward.
	edge, inwardStep = 0.03, 0.3
	// A valley's floor is all within this depth and about this width of its lowest point.
	valleyDepth, valleyWidth, valleySteps = 0.06, 0.3, 40
)
