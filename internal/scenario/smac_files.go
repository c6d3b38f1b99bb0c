package scenario

import (
	"cmp"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/run/program"

	"racetune/internal/base/input"
	"racetune/internal/run/spell"
	"racetune/internal/scenario/configspace"
	"racetune/space"
)

func (o *smacOptions) openFiles(s *Scenario, dir, current string) {
	start := o.startFolder(dir, current)
	spec := o.program(cmp.Or(o.folder("execdir", "", start), start))
	folders := []string{start, spec.Dir, cmp.Or(o.folder("experiment-dir", "", start), dir), dir}
	o.readInstances(s, folders)
	if !o.has("deterministic") && len(s.Train) > 0 && s.Train[0].Seeds != nil {
		s.Deterministic = false
	} else if !o.has("deterministic") && s.Deterministic {
		o.notef("deterministic", "is not set, so as in SMAC the target counts as deterministic; set it to 0 if it uses its seed")
	}
	spec.Deterministic, spec.RunLength = s.Deterministic, strings.EqualFold(o.text("run_obj"), "runlength")
	const worst = 1e9 // what the tools charge by default, to put a crash behind every run
	if cost := o.number("cost_for_crash", worst); cost < worst && cost > -worst && strings.EqualFold(o.text("run_obj"), "quality") {
		spec.CrashCost = &cost
	}

	path := o.path("paramfile", "", folders...)
	if path == "" {
		return
	}
	text, err := input.ReadText(path)
	if o.Fail(err); err != nil {
		return
	}
	parameters, notes, err := parseSMACSpace(path, text)
	if o.Fail(err); err != nil {
		return
	}
	if o.Notes = append(o.Notes, notes...); o.tool == smac3 {
		spec.Tool, spec.Order = program.SMAC3Tool, configspace.Order(parameters)
	}
	s.Families, s.Start = []Family{{Space: parameters, Program: spec}}, [][]space.Setting{o.start(parameters)}
}

func (o *smacOptions) readInstances(s *Scenario, folders []string) {
	useInstances := o.flag("use-instances", true)
	if !useInstances || !o.has("instance_file") {
		if s.Train = []Instance{{Name: "no_instance"}}; o.tool == smac3 {
			s.Train[0].Name = "0"
		}
		if useInstances && o.has("test_instance_file") {
			o.faultf("test_instance_file", "there are no instances to tune on; set instance_file, or use-instances = false")
		} else if useInstances {
			o.notef("instance_file", "is not set, so the wrapper gets one dummy instance")
		}
		return
	}
	s.Train = o.instances("instance_file", "instance-suffix", folders)
	if o.flag("validation", true) {
		s.Test = o.instances("test_instance_file", "test-instance-suffix", folders)
		s.Test = s.Test[:min(len(s.Test), cmp.Or(o.count("num-test-instances"), len(s.Test)))]
	}
	if !o.flag("skip-features", false) {
		s.Options.Features = o.path("feature_file", "", folders...)
	}
}

// startFolder guesses where SMAC was to be started, which is where the scenario's paths start:
// of the current folder, the scenario's and those above it, the first that holds most of them.
func (o *smacOptions) startFolder(dir, current string) string {
	candidates := []string{current}
	for folder := dir; !slices.Contains(candidates[1:], folder); folder = filepath.Dir(folder) {
		candidates = append(candidates, folder)
	}
	paths := spell.Words(o.text("algo"))
	for _, key := range []string{"execdir", "paramfile", "instance_file", "test_instance_file", "feature_file"} {
		paths = append(paths, o.text(key))
	}
	paths = slices.DeleteFunc(paths, func(path string) bool { return filepath.IsAbs(path) || strings.Trim(path, "./") == "" })
	best, most := dir, 0
	for _, folder := range candidates {
		execDir, _ := locate(o.text("execdir"), folder)
		found := 0
		for _, path := range paths {
			if _, ok := locate(path, folder, execDir); ok {
				found++
			}
		}
		if found > most {
			best, most = folder, found
		}
	}
	return best
}

var (
	variablePattern = regexp.MustCompile(`^[A-Za-z_]\w*=`)
	shellPattern    = regexp.MustCompile(`^(?:\d?[<>].*|\|\|?|&&?|;)$`)
)

func (o *smacOptions) program(execDir string) *program.Spec {
	spec := &program.Spec{Dir: execDir, Words: spell.Words(o.text("algo")), Retries: o.count("retry-crashed-count")}
	if length := o.count("cutoff_length"); o.has("cutoff_length") {
		spec.CutoffLength = strconv.Itoa(length)
	}
	for len(spec.Words) > 1 && variablePattern.MatchString(spec.Words[0]) {
		spec.Env, spec.Words = append(spec.Env, spec.Words[0]), spec.Words[1:]
	}
	if len(spec.Words) == 0 {
		return spec
	}
	if _, err := exec.LookPath(spec.Words[0]); slices.ContainsFunc(spec.Words, shellPattern.MatchString) || spec.Words[0] == "cd" {
		o.faultf("algo", "a line for a shell cannot be honoured; put it in a script and name that")
	} else if err != nil && fileOf(spec.Words[0], execDir) == "" {
		o.faultf("algo", "%s is neither in %s nor on PATH; check algo and execdir", spec.Words[0], execDir)
	}
	spec.Protocol = o.protocol(spec)
	return spec
}

// protocol is the classic one, which AClib's generic wrapper takes too, unless the scenario or
// the wrapper's own text shows that it takes only AClib's.
func (o *smacOptions) protocol(spec *program.Spec) program.Protocol {
	switch stated := program.Protocol(strings.ToLower(o.text("wrapper-protocol"))); stated {
	case program.SMAC, program.AClib:
		return stated
	case "":
	default:
		o.faultf("wrapper-protocol", "choose smac or aclib")
	}
	for _, word := range spec.Words {
		if script := fileOf(word, spec.Dir); script != "" && speaksOnlyAClib(script) {
			o.notef("algo", "is called as AClib does, since %s reads --instance and --config; wrapper-protocol = smac overrides that", word)
			return program.AClib
		}
	}
	return program.SMAC
}

var aclibSigns = []*regexp.Regexp{
	regexp.MustCompile(`--instance(?:[^\w-]|$)`), regexp.MustCompile(`--config(?:[^\w-]|$)`), regexp.MustCompile(`status\\?["']`),
}

func speaksOnlyAClib(script string) bool {
	text := head(script)
	return !slices.ContainsFunc(aclibSigns, func(sign *regexp.Regexp) bool { return !sign.Match(text) })
}

func (o *smacOptions) instances(key, suffixKey string, folders []string) []Instance {
	path := o.path(key, "", folders...)
	if path == "" {
		return nil
	}
	if isFolder(path) {
		return o.instancesIn(key, path, get(o.options, suffixKey, nil, func(text string) (*regexp.Regexp, error) { return regexp.Compile("(?:" + text + ")$") }))
	}
	list := o.readList(key, path, func(text string) ([]Instance, error) { return parseSMACInstances(path, text, o.tool != smac3) })
	for i := range list {
		list[i].Path = fileOf(list[i].Name, slices.Concat(folders[1:], folders[:1])...)
	}
	if o.tool == "" && !strings.Contains(input.FoldKey(o.spelling(key)), "seed") && mayBeNumbered(list) {
		o.faultf(key, "SMAC2 takes the number that starts each line of %s as a seed, and SMAC3 as the instance; add the line configurator = smac2, or smac3", path)
	}
	o.noteMissing(key, list)
	return list
}

// mayBeNumbered reports whether a list that was read as seeds and names reads as well as numbered instances
// and their information: no name is a file, and the seeds are small and distinct or the names are numbers too.
func mayBeNumbered(list []Instance) bool {
	var seeds []int
	numbers := true
	for _, in := range list {
		if in.Seeds == nil || in.Path != "" {
			return false
		}
		_, err := strconv.ParseFloat(in.Name, 64)
		numbers = numbers && err == nil
		for _, seed := range in.Seeds {
			n, _ := strconv.Atoi(seed) // the parser has checked it
			seeds = append(seeds, n)
		}
	}
	slices.Sort(seeds)
	n := len(seeds)
	return n > 0 && len(slices.Compact(seeds)) == n && (numbers || seeds[n-1]-seeds[0] == n-1)
}
