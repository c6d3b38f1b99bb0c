package program

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/objective"
	"racetune/internal/run/spell"
	"racetune/space"
)

// Tool names the tuner whose call a wrapper expects, where the protocol leaves that open.
type Tool string

// Without a Tool, a wrapper is called as SMAC2 and ParamILS do.
const (
	IraceTool Tool = "irace" // with its setting aclib
	SMAC3Tool Tool = "smac3"
)

// IraceCmdline is irace's default targetCmdline.
const IraceCmdline = "{configurationID} {instanceID} {seed} {instance} {bound} {targetRunnerArgs}"

func (s *Spec) forIrace() bool { return s.Protocol == Irace || s.Tool == IraceTool }

// Objective is a goal under a cutoff for some programs, by family.
func Objective(programs map[string]*Spec, goal objective.Goal, cutoff, penalty float64) objective.Objective {
	o := goal.Under(cutoff, penalty)
	o.Fatal = goal == objective.Runtime && programs[""] != nil && programs[""].forIrace()
	return o
}

// rounded gives the call the cap that the wrapper will be told. SMAC3 passes whole seconds.
func (s *Spec) rounded(call Call) Call {
	if (s.forIrace() || s.Tool == SMAC3Tool) && call.Capped() {
		scale := math.Pow10(s.BoundDigits)
		call.Cap = math.Ceil(call.Cap*scale) / scale
	}
	return call
}

// iraceCommand builds one line and splits it, as irace and the shell do between them.
func (s *Spec) iraceCommand(call Call) []string {
	instance := quote(call.Input.Argument)
	if !s.isFile(call.Input.Argument) {
		instance = expand(call.Input.Argument)
	}
	if call.Input.Info != "" {
		instance += " " + expand(call.Input.Info)
	}
	switches, settings := slices.Clone(s.Switches), slices.Clone(call.settings())
	for i := range switches {
		switches[i].Template = expand(switches[i].Template)
	}
	for i := range settings {
		settings[i].Value = expand(settings[i].Value)
	}
	values := map[string]string{
		"configurationID": strconv.Itoa(call.ConfigID), "instanceID": cmp.Or(call.Input.ID, strconv.Itoa(1+call.Instance)),
		"seed": strconv.FormatUint(call.Seed, 10), "instance": instance, "bound": "",
		"targetRunnerArgs": quote(spell.Args(switches, settings)...),
	}
	words, line := s.Words, expand(cmp.Or(s.Cmdline, IraceCmdline))
	if s.Protocol == AClib {
		line = "--instance {instance} --seed {seed} --config {targetRunnerArgs}"
	}
	if call.Bound() > 0 {
		if values["bound"] = seconds(call.Bound()); s.Protocol == AClib {
			line = "--cutoff {bound} " + line
		}
	}
	if last := len(words) - 1; last > 0 && strings.Contains(line, "{targetRunner}") {
		words, values["targetRunner"] = words[:last], quote(words[last])
	}
	return slices.Concat(words, spell.Words(spell.Fill(line, values)))
}

func expand(line string) string {
	expanded, _ := spell.Expand(line)
	return expanded
}

// wrapperCommand is the call of the SMAC and AClib protocols.
func (s *Spec) wrapperCommand(call Call) []string {
	args := spell.Args([]spell.Switch{{Template: "-{name} {value}"}}, s.ordered(call.settings()))
	if s.Protocol == AClib {
		words := slices.Concat(s.Words, []string{"--instance", call.Input.Argument})
		if call.Bound() > 0 {
			words = append(words, "--cutoff", seconds(call.Bound()))
		}
		return slices.Concat(words, []string{"--seed", s.wrapperSeed(call), "--config"}, args)
	}
	length := cmp.Or(s.CutoffLength, unlimited)
	if s.Tool == SMAC3Tool {
		length = "0"
	}
	return slices.Concat(s.Words, []string{call.Input.Argument, cmp.Or(call.Input.Info, "0"), seconds(call.Bound()), length, s.wrapperSeed(call)}, args)
}

func (s *Spec) wrapperSeed(call Call) string {
	switch listed := call.Input.Seeds; {
	case s.Deterministic && s.Tool == SMAC3Tool:
		return "0"
	case s.Deterministic && s.Protocol == SMAC:
		return "-1"
	case len(listed) > 0:
		return listed[call.Seed%uint64(len(listed))]
	}
	return strconv.FormatUint(call.Seed, 10)
}

// ordered sorts settings as the wrapper's own tuner passes them, since many wrappers read them by position.
func (s *Spec) ordered(settings []space.Setting) []space.Setting {
	places := make(map[string]int, len(s.Order))
	for i, name := range s.Order {
		places[name] = i
	}
	return slices.SortedFunc(slices.Values(settings), func(a, b space.Setting) int {
		return cmp.Or(places[a.Name]-places[b.Name], cmp.Compare(a.Name, b.Name))
	})
}
