// Package fromhelp writes a scenario for a program from the program's help text.
package fromhelp

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"

	"racetune/internal/base/input"
	"racetune/internal/scenario"
	"racetune/space"
)

// Request names the program. Paths start at the current folder.
type Request struct {
	HelpFile  string
	Command   string // the program and any fixed arguments; with a placeholder, the whole command
	Instances string // "" for instances/ beside the scenario
}

// draft is a scenario before it is written.
type draft struct {
	command    []string
	result     result
	instances  string // "" if the program takes none
	parameters []parameter
	leftOut    map[string][]string // flags, by reason

	seed, instance *option
}

// Write saves the scenario at path.
func Write(r Request, path string, overwrite bool) error {
	text, err := scenarioText(r, filepath.Dir(path))
	if err != nil {
		return err
	}
	return scenario.Write(path, text, overwrite)
}

// scenarioText returns a scenario that will be saved in dir.
func scenarioText(r Request, dir string) ([]byte, error) {
	help, err := input.ReadText(r.HelpFile)
	if err != nil {
		return nil, err
	}
	words, err := shellquote.Split(r.Command)
	if err != nil || len(words) == 0 {
		return nil, input.Usagef("--command needs a program, with every quote closed")
	}
	help = colours.ReplaceAllString(help, "")
	options := parse(help)
	d := choose(options)
	switch {
	case len(options) == 0:
		return nil, input.Errorf(r.HelpFile, 0, "no options in this text; many programs print their help on standard error, so save it with `> FILE 2>&1`")
	case len(d.parameters) == 0:
		return nil, input.Errorf(r.HelpFile, 0, "none of its %d options is a parameter with a stated default; ask the program for its longest help, "+
			"or with argparse use ArgumentDefaultsHelpFormatter", len(options))
	case len(d.parameters) > space.MaxParams:
		return nil, input.Errorf(r.HelpFile, 0, "%d parameters; the limit is %d", len(d.parameters), space.MaxParams)
	}
	for i, word := range words {
		// A program's bare name is looked up on PATH, whatever lies here.
		if _, err := os.Stat(word); err == nil && (i > 0 || strings.Contains(word, "/")) {
			words[i] = seenFrom(dir, word)
		}
	}
	d.result = resultOf(help, options)
	d.setCommand(words, takesOperand(help))
	if r.Instances != "" {
		d.instances = seenFrom(dir, r.Instances)
	}
	return d.text(), nil
}

var colours = regexp.MustCompile(`\x1b\[[\d;]*m`)

// choose sorts the options into parameters and the rest.
func choose(options []option) *draft {
	d := &draft{leftOut: map[string][]string{}}
	// Beside typed options, a bare flag is a command or a whole preset.
	typed := slices.ContainsFunc(options, func(o option) bool { return o.style == cadical || o.style == minisat })
	for _, o := range options {
		p, known := o.parameter()
		reason := o.leftOut()
		switch {
		case o.isSeed() && d.seed == nil && o.bounds.high >= noLimit:
			d.seed = &o
		case o.isInstance() && d.instance == nil && reason == "":
			d.instance = &o
		case reason == "" && known && !o.isSeed() && (!typed || o.style != gnu):
			if o.style == cadical {
				p.When = d.switchOver(p.Name)
			}
			d.parameters = append(d.parameters, p)
		default:
			reason = cmp.Or(reason, noDomain)
			d.leftOut[reason] = append(d.leftOut[reason], o.flag)
		}
	}
	return d
}

// switchOver returns the condition of an option in CaDiCaL's style, where elimrounds belongs to the switch elim.
// If that guess is wrong, the option only keeps its default while the switch is off.
func (d *draft) switchOver(name string) string {
	for _, p := range slices.Backward(d.parameters) {
		if p.Kind == space.Boolean && strings.HasPrefix(name, p.Name) {
			if !identifier.MatchString(p.Name) {
				return "`" + p.Name + "` == true"
			}
			return p.Name + " == true"
		}
	}
	return ""
}

var identifier = regexp.MustCompile(`^[a-z]+$`)

func (d *draft) setCommand(words []string, operand bool) {
	d.command = words
	has := func(placeholder string) bool {
		return slices.ContainsFunc(d.command, func(word string) bool { return strings.Contains(word, placeholder) })
	}
	if !has("{params}") && !has("{instance}") && !has("{formula}") {
		pass := func(o *option, value string) {
			d.command = append(d.command, strings.Fields(o.flag+o.joint+value)...)
		}
		if d.seed != nil && !has("{seed}") {
			pass(d.seed, "{seed}")
		}
		d.command = append(d.command, "{params}")
		if d.instance != nil {
			pass(d.instance, d.result.instance)
		} else if operand {
			d.command = append(d.command, d.result.instance)
		}
	}
	if has("{instance}") || has("{formula}") {
		d.instances = "instances/"
	}
}

// takesOperand reports whether the program may take a file without a flag. Only argparse says for certain.
func takesOperand(help string) bool {
	return !strings.Contains(help, "show this help message and exit") || strings.Contains(help, "positional arguments:")
}

// result is how the program is given an instance, and how its result is read.
type result struct{ instance, protocol, exitCodes string }

var (
	readsWCNF   = regexp.MustCompile(`(?i)\b(wcnf|max-?sat)\b`)
	readsCNF    = regexp.MustCompile(`(?i)\b(dimacs|cnf)\b`)
	printsModel = regexp.MustCompile(`(?i)\bnot print (the )?(witness|satisfying assignment)`)
)

func resultOf(help string, options []option) result {
	switch heir := slices.ContainsFunc(options, func(o option) bool { return o.style == minisat }); {
	case readsCNF.MatchString(help) && printsModel.MatchString(help):
		return result{"{formula}", "sat", ""}
	case readsWCNF.MatchString(help):
		return result{"{instance}", "cputime", "[0, 10, 20, 30]"}
	case heir: // MiniSat exits with 0 when it gives up
		return result{"{formula}", "cputime", "[10, 20]"}
	case readsCNF.MatchString(help):
		return result{"{instance}", "cputime", "[0, 10, 20]"}
	}
	return result{"{instance}", "cputime", ""}
}

// seenFrom rewrites a path that starts at the current folder to start at dir.
func seenFrom(dir, path string) string {
	if dir == "." || filepath.IsAbs(path) {
		return path
	}
	// A relative path would be wrong if dir lies behind a symbolic link.
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}
