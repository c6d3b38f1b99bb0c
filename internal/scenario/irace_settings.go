package scenario

// Reasons that both tables give.
const (
	ownOutput = "racetune keeps every run in the folder named with --out"
	ownOrder  = "racetune orders the instances itself"
)

const noR = "it is an R object, and racetune runs no R; "

// IraceSettings holds every setting of irace 4.4, and those of older versions that real files still have.
var IraceSettings = []Setting{
	{Names: "parameterFile, forbiddenFile, forbiddenExps, digits", Treatment: Honoured,
		Meaning: "the space; digits under [global] wins over the scenario's"},
	{Names: "configurationsFile candidatesFile", Treatment: Honoured,
		Meaning: "run first; repeated and forbidden rows, and values of inactive parameters, are dropped with a note"},
	{Names: "targetRunner hookRun, targetRunnerLauncher, targetRunnerLauncherArgs, targetCmdline, aclib", Treatment: Honoured,
		Meaning: "the call"},
	{Names: "execDir", Treatment: Honoured, Meaning: "the runner's folder; by default the one in which irace would be started"},
	{Names: "targetRunnerRetries", Treatment: Honoured, Meaning: "tries after a crash"},
	{Names: "targetRunnerTimeout", Treatment: Honoured, Meaning: "wall seconds for a run; without it, only a runner that is idle for an hour or runs for a week is stopped"},
	{Names: "trainInstancesDir instanceDir, trainInstancesFile instanceFile, testInstancesDir, testInstancesFile", Treatment: Honoured,
		Meaning: "the instances, without README files and studies; ./Instances is used as in irace 3 if no folder is set and it holds them"},
	{Names: "testNbElites", Treatment: Honoured, Meaning: "0 switches the test off; any other number tests the final table"},
	{Names: "maxExperiments, minExperiments", Treatment: Honoured,
		Meaning: "the budget in runs: the larger of the two, and with minExperiments at least irace's smallest budget"},
	{Names: "maxTime, minMeasurableTime", Treatment: Honoured, Meaning: "the budget as a sum of reported times, and the least that a run counts"},
	{Names: "boundMax, boundDigits", Treatment: Honoured, Meaning: "the cutoff, and the decimals of a cap"},
	{Names: "capping, elitist, boundPar", Treatment: Honoured,
		Meaning: "with capping the mean cost is minimised, and a cost of boundMax or more counts as boundPar cutoffs unless boundPar is 1"},
	{Names: "testType", Treatment: Honoured, Meaning: "F-test lets each instance count alike whatever its scale; t-test minimises the mean"},
	{Names: "deterministic", Treatment: Honoured, Meaning: "one seed for each instance, and no run twice"},
	{Names: "seed", Treatment: Honoured, Meaning: "the seed of the job"},
	{Names: "parallel", Treatment: Honoured, Meaning: "runs at once; one by default"},

	{Names: `firstTest, eachTest, confidence, mu, elitistNewInstances, elitistLimit, softRestart, softRestartThreshold, postselection,
		budgetEstimation, cappingType, boundType, cappingAfterFirstTest, boundAsTimeout, loadBalancing, nbIterations,
		nbExperimentsPerIteration, nbConfigurations nbCandidates, minNbSurvival`, Treatment: Harmless, Meaning: "it steers irace's own search"},
	{Names: "sampleInstances, blockSize", Treatment: Harmless, Meaning: ownOrder},
	{Names: "testIterationElites", Treatment: Harmless, Meaning: "racetune tests its final table"},
	{Names: "logFile, recoveryFile, debugLevel, quiet, scenarioFile", Treatment: Harmless, Meaning: ownOutput},

	{Names: "targetEvaluator hookEvaluate", Treatment: Refused,
		Meaning: "a cost that depends on the other configurations is no fact about one run; let the runner print the cost"},
	{Names: "repairConfiguration", Treatment: Refused, Meaning: noR + "use forbidden rules or dependent bounds"},
	{Names: "targetRunnerParallel", Treatment: Refused, Meaning: noR + "use --workers or --slurm"},
	{Names: "targetRunnerData", Treatment: Refused, Meaning: noR + "let the runner read its data from a file"},
	{Names: "instances, testInstances", Treatment: Refused, Meaning: noR + "use a trainInstancesFile or a testInstancesFile"},
	{Names: "parameters", Treatment: Refused, Meaning: noR + "use a parameterFile"},
	{Names: "initConfigurations", Treatment: Refused, Meaning: noR + "use a configurationsFile"},
	{Names: "mpi", Treatment: Refused, Meaning: "racetune has its own workers; remove it and use --listen or --slurm"},
	{Names: "batchmode, sgeCluster", Treatment: Refused, Meaning: "the runner would only submit a job; let it run the target, and use --listen or --slurm"},
	{Names: "timeBudget", Treatment: Refused, Meaning: "irace 1 estimated times in another way; use maxTime"},
}

var iraceNames = namesOf(IraceSettings)
