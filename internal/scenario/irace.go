package scenario

import (
	"cmp"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/spacefile"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
	"racetune/internal/run/spell"
	"racetune/space/irace"
)

// iraceHonoured lists the settings that racetune follows, each with its names in older versions.
var iraceHonoured = []string{
	"parameterFile", "forbiddenFile", "forbiddenExps", "digits", "configurationsFile candidatesFile", "execDir",
	"targetRunner hookRun", "targetRunnerLauncher", "targetRunnerLauncherArgs", "targetCmdline", "aclib",
	"targetRunnerRetries", "targetRunnerTimeout", "minMeasurableTime",
	"trainInstancesDir instanceDir", "trainInstancesFile instanceFile", "testInstancesDir", "testInstancesFile",
	"maxExperiments", "minExperiments", "maxTime", "boundMax", "boundPar", "boundDigits", "capping", "elitist",
	"deterministic", "seed", "parallel", "testType",
}

// iraceIgnored lists, by reason, the settings that do not change what is tuned.
var iraceIgnored = map[string]string{
	"it steers irace's own search": `firstTest eachTest confidence mu elitistNewInstances elitistLimit softRestart
		softRestartThreshold postselection budgetEstimation cappingType boundType cappingAfterFirstTest boundAsTimeout
		loadBalancing nbIterations nbExperimentsPerIteration nbConfigurations nbCandidates minNbSurvival`,
	"racetune orders the instances itself":                    "sampleInstances blockSize",
	"racetune tests its final table":                          "testNbElites testIterationElites",
	"racetune keeps every run in the folder named with --out": "logFile recoveryFile debugLevel quiet scenarioFile",
}

const noR = "it is an R object, and racetune runs no R; "

// iraceRefused says why a setting cannot be honoured, and what to do.
var iraceRefused = map[string]string{
	"targetEvaluator":      "a cost that depends on the other configurations is no fact about one run; let the runner print the cost",
	"hookEvaluate":         "a cost that depends on the other configurations is no fact about one run; let the runner print the cost",
	"repairConfiguration":  noR + "use forbidden rules or dependent bounds",
	"targetRunnerParallel": noR + "use --workers or --slurm",
	"targetRunnerData":     noR + "let the runner read its data from a file",
	"instances":            noR + "list the instances in a trainInstancesFile",
	"testInstances":        noR + "list the instances in a testInstancesFile",
	"parameters":           noR + "use a parameterFile",
	"initConfigurations":   noR + "use a configurationsFile",
	"mpi":                  "racetune has its own workers; remove it and use --listen or --slurm",
	"batchmode":            "the runner would only submit a job; let it run the target, and use --slurm",
	"sgeCluster":           "the runner would only submit a job; let it run the target, and use --listen",
}

var iraceNames = aliases(slices.Concat(iraceHonoured, slices.Collect(maps.Keys(iraceRefused)), wordsOf(iraceIgnored))...)

func wordsOf(byReason map[string]string) []string {
	return strings.Fields(strings.Join(slices.Collect(maps.Values(byReason)), " "))
}

func loadIrace(file, dir, text string) (*Scenario, error) {
	script := parseIrace(file, dir, text)
	s := script.task()
	script.openFiles(s)
	s.Notes = script.Notes
	return s, script.Err()
}

// task returns the part of the scenario that needs no other file.
func (o *iraceScript) task() *Scenario {
	s := &Scenario{
		Deterministic: o.flag("deterministic", false),
		Options: Options{Seed: o.seed("seed"), Workers: o.workers("parallel"),
			Budget: Budget{Runs: o.count("maxExperiments"), TargetTime: o.duration("maxTime")}},
	}
	if least := o.count("minExperiments"); s.Options.Budget == (Budget{}) && least > 0 {
		s.Options.Budget.Runs = least
		o.notef("minExperiments", "is taken as the budget, since racetune has no smallest one")
	}
	if bound := o.duration("boundMax"); bound > 0 {
		s.Options.Cutoff = run.Cutoff{Amount: bound.Seconds(), Unit: run.Seconds}
	}
	o.readGoal(s)
	o.noteIgnored(iraceIgnored)
	return s
}

func (o *iraceScript) readGoal(s *Scenario) {
	test := strings.ToLower(o.text("testType"))
	ranks := test == "f-test" || test == "friedman"
	if !ranks && slices.Contains([]string{"t-test", "t-test-holm", "t-test-bonferroni", "t.none", "t.holm", "t.bonferroni"}, test) {
		s.Goal = objective.Mean
	} else if !ranks && test != "" {
		o.faultf("testType", "choose F-test to compare ranks or t-test to compare means")
	}
	elitist := o.flag("elitist", true)
	if !elitist {
		o.notef("elitist", "is ignored: it steers irace's own search")
	}
	s.Capping = o.flag("capping", elitist && s.Options.Budget.TargetTime > 0 && !s.Options.Cutoff.IsZero())
	penalty := get(o.options, "boundPar", 1, func(text string) (float64, error) { return strconv.ParseFloat(text, 64) })
	switch {
	case !s.Capping:
		if penalty != 1 {
			o.notef("boundPar", "is ignored: it counts only with capping")
		}
	case s.Options.Cutoff.IsZero():
		o.faultf("capping", "it needs a boundMax above 0; set one")
	case !(penalty >= 1 && penalty <= 1e9):
		o.faultf("boundPar", "it must be a number of 1 or more")
	default:
		if s.Goal, s.Penalty = objective.Runtime, penalty; ranks {
			o.notef("testType", "is ignored: with capping, racetune compares mean run times")
		}
	}
}

// noteIgnored writes one note for each setting that is ignored, in the order of the file.
func (o *options) noteIgnored(byReason map[string]string) {
	reasons := map[string]string{}
	for reason, keys := range byReason {
		for key := range strings.FieldsSeq(keys) {
			if o.has(key) {
				reasons[key] = reason
			}
		}
	}
	byLine := func(a, b string) int { return cmp.Or(o.values[a].line-o.values[b].line, strings.Compare(a, b)) }
	for _, key := range slices.SortedFunc(maps.Keys(reasons), byLine) {
		o.notef(key, "is ignored: %s", reasons[key])
	}
}

func (o *iraceScript) openFiles(s *Scenario) {
	spec := o.program()
	s.Train = o.instances("trainInstancesDir", "trainInstancesFile", spec.Dir)
	s.Test = o.instances("testInstancesDir", "testInstancesFile", spec.Dir)
	configurations := o.path("configurationsFile", "", o.dir)
	file := o.parameters(spec.Protocol)
	if file == nil {
		return
	}
	if spec.Switches = IraceSwitches(file); spec.Protocol == program.AClib {
		for i, sw := range spec.Switches {
			spec.Switches[i].Template = "-" + file.Switches[sw.Parameter] + " {value}"
		}
	}
	s.Families = []Family{{Space: file.Space, Program: spec}}
	if configurations != "" {
		configs, notes, err := irace.ReadConfigurations(configurations, file.Space)
		o.Fail(err)
		o.Notes = append(o.Notes, notes...)
		for _, c := range configs {
			s.Start = append(s.Start, c.Settings())
		}
	}
}

// IraceSwitches spells the parameters of a file as irace does.
func IraceSwitches(file *irace.File) []spell.Switch {
	var switches []spell.Switch
	for _, p := range file.Space.Params() {
		switches = append(switches, spell.Switch{Parameter: p.Name, Template: file.Switches[p.Name] + "{value}", Resplit: true})
	}
	return switches
}

func (o *iraceScript) parameters(protocol program.Protocol) *irace.File {
	settings := irace.Options{Digits: o.count("digits"), ForbiddenFile: o.path("forbiddenFile", "", o.dir), Forbidden: o.forbidden}
	if o.has("digits") && (settings.Digits < 1 || settings.Digits > 15) {
		o.faultf("digits", "it must be from 1 to 15")
		settings.Digits = 0
	}
	if protocol == program.AClib {
		settings.Digits = 15
	}
	path := o.path("parameterFile", "parameters.txt", o.dir)
	if path == "" {
		return nil
	}
	file, err := irace.Read(path, settings)
	if o.Fail(err); err == nil {
		o.Notes = append(o.Notes, file.Notes...)
	}
	return file
}

func (o *iraceScript) program() *program.Spec {
	spec := &program.Spec{
		Protocol: program.Irace, Dir: cmp.Or(o.folder("execDir", "", o.dir), o.dir), Cmdline: o.cmdline(),
		Retries: o.count("targetRunnerRetries"), Timeout: o.duration("targetRunnerTimeout").Seconds(),
		BoundDigits: min(o.count("boundDigits"), 15), MinTime: 0.01,
	}
	if o.has("minMeasurableTime") {
		spec.MinTime = o.duration("minMeasurableTime").Seconds()
	}
	if o.flag("aclib", false) {
		spec.Protocol = program.AClib
	}
	if o.has("targetRunnerLauncher") {
		spec.Words = []string{o.executable("targetRunnerLauncher", ""), o.path("targetRunner", "./target-runner", o.dir)}
	} else {
		spec.Words = []string{o.executable("targetRunner", "./target-runner")}
	}
	return spec
}

func (o *iraceScript) cmdline() string {
	const usual = "{configurationID} {instanceID} {seed} {instance} {bound} {targetRunnerArgs}"
	line := o.text("targetCmdline")
	if line == "" { // in irace 3.5 the placeholder stood for all the usual arguments
		return strings.ReplaceAll(o.text("targetRunnerLauncherArgs"), "{targetRunnerArgs}", usual)
	}
	if !strings.Contains(line, "{targetRunnerArgs}") {
		o.faultf("targetCmdline", "it must hold {targetRunnerArgs}, or the runner gets no parameters")
	}
	return line
}

// executable finds a program beside the scenario, or else on PATH.
func (o *iraceScript) executable(key, fallback string) string {
	if name := o.text(key); name != "" && !strings.ContainsAny(name, `/\`) && fileOf(name, o.dir) == "" {
		if _, err := exec.LookPath(name); err != nil {
			o.faultf(key, "%s is neither beside the scenario nor on PATH; check the name", name)
		}
		return name
	}
	path := o.path(key, fallback, o.dir)
	if _, err := exec.LookPath(path); path != "" && err != nil {
		o.faultf(key, "%s is not executable; use chmod +x, or set targetRunnerLauncher", path)
	}
	return path
}

// instances reads one of the two sets. A name without a folder is the runner's to find, from execDir.
func (o *iraceScript) instances(dirKey, fileKey, execDir string) []Instance {
	_, dirStated := o.values[dirKey]
	oldDefault := ""
	if dirKey == "trainInstancesDir" && !dirStated && isFolder(filepath.Join(o.dir, "Instances")) {
		oldDefault = "Instances" // until irace 4
	}
	if !o.has(fileKey) {
		if folder := o.folder(dirKey, oldDefault, o.dir); folder != "" {
			return o.instancesIn(dirKey, folder, "")
		}
		if dirKey == "trainInstancesDir" && !o.has(dirKey) {
			o.Faultf(0, "it names no instances; set trainInstancesDir or trainInstancesFile")
		}
		return nil
	}
	folder, file := o.folder(dirKey, "", o.dir), o.path(fileKey, "", o.dir)
	if file == "" {
		return nil
	}
	list := o.readList(fileKey, file, func(text string) ([]Instance, error) {
		list := parseIraceInstances(text, folder, execDir)
		if oldDefault != "" && len(list) > 0 && list[0].Path == "" {
			if old := parseIraceInstances(text, filepath.Join(o.dir, oldDefault), execDir); old[0].Path != "" {
				return old, nil
			}
		}
		return list, nil
	})
	o.noteMissing(fileKey, list)
	return list
}

// parseIraceInstances reads an instance list. Where a line starts with a file, the rest is its Info.
func parseIraceInstances(text, folder, execDir string) []Instance {
	if folder != "" {
		folder += "/"
	}
	var list []Instance
	for _, line := range spacefile.Lines(text, "") {
		in := Instance{Name: folder + line, Path: fileOf(folder+line, execDir)}
		if end := strings.IndexAny(line, " \t"); in.Path == "" && end > 0 {
			if path := fileOf(folder+line[:end], execDir); path != "" {
				in = Instance{Name: folder + line[:end], Path: path, Info: strings.TrimSpace(line[end:])}
			}
		}
		if in.Path != "" && strings.Contains(in.Name, `\`) {
			in.Name = in.Path
		}
		list = append(list, in)
	}
	return list
}
