package fromhelp

import (
	"regexp"
	"strings"
)

// Why an option is not tuned. Each completes "Left out, as they ...".
const (
	aboutOutput = "control output or checking"
	aboutProofs = "concern proofs"
	aboutLimits = "limit the run or its resources"
	aboutTask   = "change what the program is asked to do"
	noDomain    = "have no default, or no values to choose from"
)

// A purpose is told from an option's name, in lower case with - between words, or from its description.
type purpose struct {
	reason     string
	name, text *regexp.Regexp
}

// A limit on a step of the algorithm, such as a clause size, is a parameter. Only limits on the whole run are matched.
var purposes = []purpose{
	{
		aboutProofs,
		regexp.MustCompile(`proof|certif|^vbyte$|(^|-)([dlf]rat|l?i?drup|veripb)($|-)`),
		regexp.MustCompile(`(?i)\b(proofs?|[dlf]rat|drup)\b`),
	},
	{
		aboutOutput,
		regexp.MustCompile(`verb|print|^(no-)?(check|report|profil|colou?r|witness|dump|debug|realtime)|^(h|h?help|q|v+|version|copyright|build)$|` +
			`(^|-)(help|quiet|silent|log|logging|loglevel|logfile|stats|statistics|output|outfile|progress|show|trace|plot|json)($|-)|^out($|-)`),
		regexp.MustCompile(`(?i)^(do not |don't )?(print|show|write|dump|display|report|log)\b|verbos|\b(debugging|logging|messages)\b`),
	},
	{
		aboutLimits,
		regexp.MustCompile(`^(max-?)?(cpu|wall|run|mem|memory|time)-?(time)?-?(lim|limit|out)?$|(^|-)(timeout|threads|nthreads)($|-)|` +
			`^(max|n|num)-?(sec|confl|decisions|sol|flips|iter|steps|eval|tries|gen|epochs|nodes)|^(conflict|decision|node|iteration|step|flip)-?lim|` +
			`^(cutoff|budget|deadline|conflicts|decisions|iterations|generations|epochs|jobs|n-jobs|workers|cores|cpus)$`),
		regexp.MustCompile(`(?i)^(stop|abort|give up|terminate)\b.*\bafter\b|^(set )?(the )?(cpu |wall.clock )?(time|memory) limit( in| \(|$)|^limit on (cpu|memory)`),
	},
	{
		aboutTask,
		regexp.MustCompile(`^(no-)?(solve|incremental|embedded|strict|relaxed|force|overwrite|resume|interactive|dry-?run|list)$|(parse|preprocess|simplify)-?only|^(delete|remove|clean)$`),
		regexp.MustCompile(`(?i)\b(and|then) (exit|quit)\b|\bstop after\b|\bwithout solving\b`),
	},
}

var (
	wordGaps     = strings.NewReplacer("_", "-", ".", "-")
	seedName     = regexp.MustCompile(`seed$|^random-state$`)
	seedText     = regexp.MustCompile(`(?i)\brandom seed$`)
	instanceName = regexp.MustCompile(`^(input|instance|inst|problem|cnf|wcnf|formula|file)(-?(file|path))?$`)
)

func (o option) words() string { return wordGaps.Replace(strings.ToLower(o.name())) }

// leftOut says why an option is no parameter of the algorithm, or returns "".
func (o option) leftOut() string {
	if o.name() == "model" && o.joint == "" { // as a switch, it prints the solution
		return aboutOutput
	}
	for _, p := range purposes {
		if p.name.MatchString(o.words()) || p.text.MatchString(o.text) {
			return p.reason
		}
	}
	return ""
}

func (o option) isSeed() bool {
	return o.joint != "" && (seedName.MatchString(o.words()) || seedText.MatchString(o.text))
}

func (o option) isInstance() bool {
	return o.joint != "" && o.choices == nil && instanceName.MatchString(o.words())
}
