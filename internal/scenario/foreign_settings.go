package scenario

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"racetune/internal/base/input"
)

// Treatment is what racetune does with a setting of another tuner.
type Treatment string

// A harmless setting changes neither the calls of the target, nor the objective, nor the budget.
const (
	Honoured Treatment = "honoured"
	Harmless Treatment = "harmless"
	Refused  Treatment = "refused"
)

// A Setting is a row of IraceSettings or SMACSettings.
type Setting struct {
	// Names are settings between commas. Each is its usual name and then any others.
	// A * follows a name that only SMAC3 has.
	Names     string
	Treatment Treatment
	// Meaning says what the setting does here, why it is ignored, or what to do without it.
	Meaning string
	// Unless is a value, beside an empty or false one, with which a refused setting changes nothing.
	Unless string
}

// knownName is one spelling of a setting.
type knownName struct {
	*Setting
	key       string // the usual name
	onlySMAC3 bool
}

// knownNames finds a setting by any of its names, once that is folded.
type knownNames map[string]knownName

func namesOf(settings []Setting) knownNames {
	names := knownNames{}
	for i := range settings {
		for group := range strings.SplitSeq(settings[i].Names, ",") {
			words := strings.Fields(group)
			for _, word := range words {
				word, starred := strings.CutSuffix(word, "*")
				names[input.FoldKey(word)] = knownName{&settings[i], strings.TrimSuffix(words[0], "*"), starred}
			}
		}
	}
	return names
}

// treatment is "" for a name that is not known.
func (n knownName) treatment() Treatment {
	if n.Setting == nil {
		return ""
	}
	return n.Treatment
}

// set takes a known setting as its table says.
func (o *options) set(name knownName, given option) {
	on, notFlag := input.ParseBool(given.value)
	switch {
	case name.Treatment != Refused:
		o.values[name.key] = given
	case given.value != "" && (on || notFlag != nil) && !strings.EqualFold(given.value, name.Unless):
		o.refuse(name, given)
	}
	if name.Treatment == Harmless && given.value != "" {
		o.Notef(given.line, "%s is ignored: %s", given.name, name.Meaning)
	}
}

func (o *options) refuse(name knownName, given option) {
	o.Faultf(given.line, "%s cannot be honoured: %s", given.name, name.Meaning)
}

// taskWords are in the names of settings that say what to tune, on what, or for how long.
var taskWords = regexp.MustCompile(`inst|param|pcs|forbid|obj|cutoff|limit|timeout|budget|determin`)

// unknown refuses a name that the tool lacks if it seems meant to change the task, and notes any other.
func (o *options) unknown(names knownNames, tool string, given option) {
	var keys []string
	for name := range maps.Values(names) {
		if len(name.key) > 2 && (name.Treatment != Harmless || tool == Irace) {
			keys = append(keys, name.key)
		}
	}
	slices.Sort(keys)
	switch hint := input.Suggest(given.name, slices.Compact(keys)); {
	case hint != "":
		o.Faultf(given.line, "%s has no setting %s%s", tool, given.name, hint)
	case taskWords.MatchString(input.FoldKey(given.name)):
		o.Faultf(given.line, "%s has no setting %s, and to ignore it could change the task; rename or remove it", tool, given.name)
	default:
		o.Notef(given.line, "%s is ignored: %s has no such setting", given.name, tool)
	}
}
