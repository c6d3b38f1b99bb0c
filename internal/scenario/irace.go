package scenario

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
	"racetune/internal/run/spell"
	"racetune/space"
	"racetune/space/irace"
)

func loadIrace(file, dir, current, text string) (*Scenario, error) {
	script := parseIrace(file, dir, text)
	s := script.task()
	script.start = script.startFolder(current)
	script.openFiles(s)
	s.Notes = script.Notes
	return s, script.Err()
}

// task returns the part of the scenario that needs no other file.
func (o *iraceScript) task() *Scenario {
	s := &Scenario{
		Deterministic: o.flag("deterministic", false),
		Options: Options{Seed: o.seed("seed"), Workers: o.workers("parallel"),
			Budget: Budget{Runs: max(o.count("maxExperiments"), o.count("minExperiments")), TargetTime: o.duration("maxTime")}},
	}
	if bound := o.duration("boundMax"); bound > 0 {
		s.Options.Cutoff = run.Cutoff{Amount: bound.Seconds(), Unit: run.Seconds}
	}
	o.readGoal(s)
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
	s.Capping = o.flag("capping", elitist && s.Options.Budget.TargetTime > 0 && !s.Options.Cutoff.IsZero())
	penalty := o.number("boundPar", 1)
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

func (o *iraceScript) openFiles(s *Scenario) {
	spec := o.program()
	spec.OwnPenalty = s.Goal == objective.Runtime && s.Penalty == 1
	s.Train = o.instances("trainInstancesDir", "trainInstancesFile", spec.Dir)
	if !o.has("testNbElites") || o.count("testNbElites") > 0 {
		s.Test = o.instances("testInstancesDir", "testInstancesFile", spec.Dir)
	}
	for i := range s.Test {
		s.Test[i].ID = strconv.Itoa(i+1) + "t"
	}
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
	if o.has("minExperiments") && s.Options.Budget.TargetTime == 0 {
		s.Options.Budget.Runs = max(s.Options.Budget.Runs, o.smallestBudget(file.Space))
	}
	o.noteShellSyntax(file)
	if configurations != "" {
		configs, notes, err := irace.ReadConfigurations(configurations, file.Space)
		o.Fail(err)
		o.Notes = append(o.Notes, notes...)
		for _, c := range configs {
			s.Start = append(s.Start, c.Settings())
		}
	}
}

// smallestBudget is the fewest runs with which irace would start: in each iteration, a race of one
// configuration more than must survive it, on as many instances as the last iteration needs.
func (o *iraceScript) smallestBudget(s *space.Space) int {
	free := len(slices.DeleteFunc(s.Params(), space.Param.Fixed))
	usual := 2 + int(math.Log2(float64(max(free, 1))))
	setting := func(key string, fallback int) float64 { return float64(cmp.Or(o.count(key), fallback)) }
	iterations, block, added := setting("nbIterations", usual), setting("blockSize", 1), setting("elitistNewInstances", 1)
	first, step := max(setting("mu", 5), block*setting("firstTest", 5)), block*setting("eachTest", 1)
	added = math.Ceil(added/block) * block
	instances := first + step + (iterations-1)*max(step, added)
	if !o.flag("elitist", true) {
		instances = first + 5*step
	} else if iterations > 5 {
		instances = first + step + (iterations-5)*added + 5*max(step, added)
	}
	return int(min((setting("minNbSurvival", usual)+1)*iterations*instances, MaxRuns))
}

func (o *iraceScript) noteShellSyntax(file *irace.File) {
	for _, p := range file.Space.Params() {
		for _, value := range append(p.Values, "") {
			if _, syntax := spell.Expand(file.Switches[p.Name] + value); syntax != "" {
				o.notef("parameterFile", "has a %s in %s, which the runner gets as text: racetune calls no shell", syntax, p.Name)
				return
			}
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
	path := o.path("parameterFile", "parameters.txt", o.base("parameterFile"))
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
		Protocol: program.Irace, Dir: cmp.Or(o.folder("execDir", "", o.dir), o.start), Cmdline: o.cmdline(),
		Retries: o.count("targetRunnerRetries"), Timeout: o.duration("targetRunnerTimeout").Seconds(),
		BoundDigits: min(o.count("boundDigits"), 15), MinTime: 0.01,
	}
	if o.has("minMeasurableTime") {
		spec.MinTime = o.duration("minMeasurableTime").Seconds()
	}
	if o.flag("aclib", false) {
		spec.Protocol, spec.Tool = program.AClib, program.IraceTool
	}
	if o.has("targetRunnerLauncher") {
		spec.Words = []string{o.executable("targetRunnerLauncher", ""), o.path("targetRunner", "./target-runner", o.base("targetRunner"))}
	} else {
		spec.Words = []string{o.executable("targetRunner", "./target-runner")}
	}
	return spec
}

// idleRedirection matches those that change nothing here: a runner's standard output is read first, and it has no input.
var idleRedirection = regexp.MustCompile(`(?:^|\s)(?:2>\s*/dev/null|2>&1|<\s*/dev/null)\b`)

func (o *iraceScript) cmdline() string {
	key := "targetCmdline"
	line := o.text(key)
	if line == "" { // in irace 3.5 the placeholder stood for all the usual arguments
		key = "targetRunnerLauncherArgs"
		line = strings.ReplaceAll(o.text(key), "{targetRunnerArgs}", program.IraceCmdline)
	} else if !strings.Contains(line, "{targetRunnerArgs}") {
		o.faultf(key, "it must hold {targetRunnerArgs}, or the runner gets no parameters")
	}
	line = idleRedirection.ReplaceAllString(line, "")
	if _, syntax := spell.Expand(line); syntax != "" {
		o.faultf(key, "its %s cannot be honoured, since racetune calls no shell; put the line in a script and name that", syntax)
	}
	return line
}
