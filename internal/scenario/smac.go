package scenario

import (
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/spell"
	"racetune/space"
)

func loadSMAC(file, dir, current, text string) (*Scenario, error) {
	o := parseSMAC(file, text)
	s := o.task()
	o.openFiles(s, dir, current)
	s.Notes = o.Notes
	return s, o.Err()
}

type smacOptions struct {
	*options
	smac3Key bool   // some key exists only in SMAC3
	tool     string // that the scenario is written for; "" if it could be any, and is read as SMAC2 does
}

// The tools that share the format.
const (
	smac2    = "smac2"
	smac3    = "smac3"
	paramILS = "paramils"
)

// chooseTool looks for what only one of the tools would accept.
func (o *smacOptions) chooseTool() {
	_, hasLength := o.values["cutoff_length"]
	switch o.tool = strings.ToLower(o.text("configurator")); {
	case o.tool == smac2 || o.tool == smac3 || o.tool == paramILS:
	case o.tool != "":
		o.faultf("configurator", "choose smac2, smac3 or paramils")
	case strings.EqualFold(o.text("run_obj"), "runlength"):
		o.tool = paramILS
	case hasLength: // SMAC3 has no such key
	case o.smac3Key, strings.HasPrefix(strings.ToLower(o.text("overall_obj")), "par"),
		slices.Contains([]string{".json", ".yaml", ".yml"}, filepath.Ext(o.text("paramfile"))):
		o.tool = smac3
	}
}

// task returns the part of the scenario that needs no other file.
func (o *smacOptions) task() *Scenario {
	for _, key := range []string{"algo", "paramfile", "run_obj"} {
		if !o.has(key) {
			o.Faultf(o.values[key].line, "a SMAC scenario needs the setting %s; add a line %[1]s = ...", key)
		}
	}
	s := &Scenario{
		Deterministic: o.flag("deterministic", o.tool != paramILS),
		Options: Options{Seed: o.seed("seed"), Workers: o.workers("cli-cores"),
			Budget: Budget{Runs: o.count("runcount_limit"), Wall: o.duration("wallclock_limit"), TargetTime: o.duration("tunerTimeout")}},
	}
	limit := o.duration("cutoff_time").Seconds()
	if _, stated := o.values["cutoff_time"]; !stated && o.tool == paramILS {
		limit = 10
	} else if o.tool == smac3 {
		limit = math.Ceil(limit)
	}
	if limit > 0 {
		s.Options.Cutoff = run.Cutoff{Amount: limit, Unit: run.Seconds}
	}
	factor := o.number("par_factor", objective.DefaultPenalty)
	if factor < 1 {
		o.faultf("par_factor", "it must be 1 or more")
	}
	penalty := max(o.penalty("overall_obj", factor), o.penalty("inter-obj", 1))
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

// start is the configuration that initial-incumbent spells out, or else the defaults.
func (o *smacOptions) start(parameters *space.Space) []space.Setting {
	var settings []space.Setting
	if words := spell.Words(o.text("initial-incumbent")); len(words) > 1 {
		for pair := range slices.Chunk(words, 2) {
			settings = append(settings, space.Setting{Name: strings.TrimPrefix(pair[0], "-"), Value: pair[len(pair)-1]})
		}
	}
	config, err := parameters.Parse(settings)
	if err != nil {
		o.faultf("initial-incumbent", "%w", err)
		return nil
	}
	return config.Settings()
}

var meanPattern = regexp.MustCompile(`(?i)^(?:mean|par)(\d{0,9})$`)

// penalty returns the k of an objective such as mean10.
func (o *smacOptions) penalty(key string, fallback float64) float64 {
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
