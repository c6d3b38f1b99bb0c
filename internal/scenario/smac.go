package scenario

import (
	"cmp"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
	"racetune/internal/run/spell"
	"racetune/space"
	"racetune/space/pcs"
)

func loadSMAC(file, dir, current, text string) (*Scenario, error) {
	o := smacOptions{parseSMAC(file, text)}
	s := o.task()
	o.openFiles(s, dir, current)
	s.Notes = o.Notes
	return s, o.Err()
}

type smacOptions struct{ *options }

// task returns the part of the scenario that needs no other file.
func (o smacOptions) task() *Scenario {
	for _, key := range []string{"algo", "paramfile", "run_obj"} {
		if !o.has(key) {
			o.Faultf(o.values[key].line, "a SMAC scenario needs the setting %s; add a line %[1]s = ...", key)
		}
	}
	s := &Scenario{
		Deterministic: o.flag("deterministic", true),
		Options: Options{Seed: o.seed("seed"), Workers: o.workers("cli-cores"),
			Budget: Budget{Runs: o.count("runcount_limit"), Wall: o.duration("wallclock_limit"), TargetTime: o.duration("tunerTimeout")}},
	}
	if !o.has("deterministic") {
		o.notef("deterministic", "is not set, so as in SMAC the target counts as deterministic; set it to 0 if it uses its seed")
	}
	if limit := o.duration("cutoff_time"); limit > 0 {
		s.Options.Cutoff = run.Cutoff{Amount: limit.Seconds(), Unit: run.Seconds}
	}
	penalty := max(o.penalty("overall_obj", 10), o.penalty("inter-obj", 1))
	switch goal := strings.ToLower(o.text("run_obj")); goal {
	case "runtime":
		s.Goal, s.Penalty, s.Capping = objective.Runtime, penalty, o.flag("adaptive-capping", !s.Options.Cutoff.IsZero())
	case "quality", "":
		s.Goal = objective.Mean
	case "runlength":
		if s.Goal = objective.Mean; penalty > 1 {
			o.notef("overall_obj", "sets no penalty for run lengths: an unsolved run counts as worse than every solved one")
		}
	default:
		o.faultf("run_obj", "%s cannot be honoured; let the wrapper report it as the quality, and write quality here", goal)
	}
	return s
}

var meanPattern = regexp.MustCompile(`(?i)^(?:mean|par)(\d{0,9})$`)

// penalty returns the k of an objective such as mean10.
func (o smacOptions) penalty(key string, fallback float64) float64 {
	if !o.has(key) {
		return fallback
	}
	match := meanPattern.FindStringSubmatch(o.text(key))
	if match == nil {
		o.faultf(key, "%s cannot be honoured; choose mean, mean10 or mean1000", o.text(key))
		return fallback
	}
	k, _ := strconv.Atoi(match[1]) // no digits is a plain mean
	return float64(max(k, 1))
}

func (o smacOptions) openFiles(s *Scenario, dir, current string) {
	start := o.startFolder(dir, current)
	spec := o.program(cmp.Or(o.folder("execdir", "", start), start))
	spec.Deterministic, spec.RunLength = s.Deterministic, strings.EqualFold(o.text("run_obj"), "runlength")
	folders := []string{start, spec.Dir, dir}

	if useInstances := o.flag("use-instances", true); useInstances && o.has("instance_file") {
		s.Train = o.instances("instance_file", "instance-suffix", folders)
		s.Test = o.instances("test_instance_file", "test-instance-suffix", folders)
		s.Options.Features = o.path("feature_file", "", folders...)
	} else if s.Train = []Instance{{Name: "no_instance"}}; useInstances {
		o.notef("instance_file", "is not set, so the wrapper gets one dummy instance")
	}

	path := o.path("paramfile", "", folders...)
	if path == "" {
		return
	}
	parameters, err := pcs.Read(path)
	if o.Fail(err); err == nil {
		defaults, _ := parameters.Default() // pcs.Read has checked them
		s.Families, s.Start = []Family{{Space: parameters, Program: spec}}, [][]space.Setting{defaults.Settings()}
	}
}

// startFolder guesses where SMAC was to be started, which is where the scenario's paths start:
// of the current folder, the scenario's and those above it, the first that holds most of them.
func (o smacOptions) startFolder(dir, current string) string {
	var candidates []string
	if current, err := filepath.Abs(current); err == nil {
		candidates = append(candidates, current)
	}
	for folder := dir; !slices.Contains(candidates[min(1, len(candidates)):], folder); folder = filepath.Dir(folder) {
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

func (o smacOptions) program(execDir string) *program.Spec {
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
func (o smacOptions) protocol(spec *program.Spec) program.Protocol {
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
	f, err := os.Open(script)
	if err != nil {
		return false
	}
	defer f.Close()
	text, err := io.ReadAll(io.LimitReader(f, 1<<20))
	return err == nil && !slices.ContainsFunc(aclibSigns, func(sign *regexp.Regexp) bool { return !sign.Match(text) })
}

func (o smacOptions) instances(key, suffixKey string, folders []string) []Instance {
	path := o.path(key, "", folders...)
	if path == "" {
		return nil
	}
	if isFolder(path) {
		return o.instancesIn(key, path, o.text(suffixKey))
	}
	list := o.readList(key, path, func(text string) ([]Instance, error) {
		list, hadSeeds, err := parseSMACInstances(path, text)
		if hadSeeds {
			o.notef(key, "gives seeds, which are ignored: racetune draws its own")
		}
		return list, err
	})
	for i := range list {
		list[i].Path = fileOf(list[i].Name, slices.Concat(folders[1:], folders[:1])...)
	}
	o.noteMissing(key, list)
	return list
}
