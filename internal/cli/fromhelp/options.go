package fromhelp

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

type style int

const (
	gnu     style = iota // argparse and getopt: -n N, --name N  text (default: 3)
	boost                // -n [ --name ] arg (=3)  text
	cadical              // --name=1..9  text [3]
	minisat              // -name = <int32> [1 .. 9] (default: 3)
)

// option is what a help text says about one option.
type option struct {
	style    style
	flag     string // with its dashes
	negation string // the flag that turns it off, if there is one
	joint    string // what stands between the flag and its value; "" if it takes none
	text     string

	preset  string // the default, as it is written; "" if none is
	boolean bool
	real    bool // the help says so, whatever the default looks like
	choices []string
	bounds  interval
}

func (o option) name() string { return strings.TrimLeft(o.flag, "-") }

// interval has an infinite bound where none is stated.
type interval struct {
	low, high         float64
	openLow, openHigh bool
}

var unbounded = interval{low: math.Inf(-1), high: math.Inf(1)}

// entry is an option's first line, and the lines that are indented below it.
type entry struct{ head, below string }

var entryStart = regexp.MustCompile(`^\s{0,8}--?[A-Za-z]`)

func entries(help string) []entry {
	var all []entry
	inEntry, depth := false, 0
	for line := range strings.Lines(help) {
		text := strings.TrimSpace(line)
		switch indent := len(line) - len(strings.TrimLeft(line, " \t")); {
		case text == "":
		case entryStart.MatchString(line):
			all, inEntry, depth = append(all, entry{head: text}), true, indent
		case inEntry && indent > depth && len(all[len(all)-1].below) < longestText:
			all[len(all)-1].below += " " + text
		default:
			inEntry = false
		}
	}
	return all
}

// longestText is how much of one option's description is read, in bytes.
const longestText = 2000

const (
	flagPattern   = `--?[A-Za-z][\w.-]*`
	numberPattern = `-?\d+(?:\.\d+)?(?:[eE^][-+]?\d+)?`
)

var (
	minisatHead = regexp.MustCompile(`^(` + flagPattern + `)\s*= <(\w+)>(.*)`)
	cadicalHead = regexp.MustCompile(`^(` + flagPattern + `)=(?:<?(bool)>?|(` + numberPattern + `|\.)\.\.(` + numberPattern + `|\.))\s(.*)\[(\S+)\]$`)
	boostHead   = regexp.MustCompile(`^(?:-\w \[ )?(` + flagPattern + `)(?: \])?(?: (\[=\S+\]|arg\b)| \S+ \(=(.*?)\))(?: \(=(.*?)\))?(.*)`)
	columnGap   = regexp.MustCompile(`\s{2,}|\t`)
	gnuFlag     = regexp.MustCompile(`(?:^|, |\[ |\| )(` + flagPattern + `)(?:([ =])(\{[^}]*\}|[^\s,|\[\]]+|\[[A-Z]\S*))?`)

	statedDefault = regexp.MustCompile(`(?i)\bdefault(?:\s*[:=]|s to| is)\s*([^\s,;)\]]+)|[(\[]default ([^\s,;)\]]+)[)\]]`)
	statedRange   = regexp.MustCompile(`([\[(])\s*(` + numberPattern + `|imin|-inf)\s*(?:\.\.|,|-)\s*(` + numberPattern + `|imax|inf|)\s*([\])])`)
	statedChoices = regexp.MustCompile(`\{([\w.+-]+(?:\s*[,|]\s*[\w.+-]+)+)\}|(?i:values|one of|choices):? ([\w+-]+(?:\s*[,|]\s*(?:or )?[\w+-]+)+)`)
	choiceGap     = regexp.MustCompile(`\s*[,|]\s*(?:or )?`)
)

// parse returns the options of a help text, each once.
func parse(help string) []option {
	var options []option
	seen := map[string]bool{}
	for _, e := range entries(help) {
		o := e.option()
		if o.text = strings.Join(strings.Fields(o.text), " "); !seen[o.name()] {
			options, seen[o.name()] = append(options, o), true
		}
	}
	return options
}

func (e entry) option() option {
	if m := minisatHead.FindStringSubmatch(e.head); m != nil {
		return option{style: minisat, flag: m[1], joint: "=", real: m[2] == "double", preset: defaultIn(m[3]), bounds: rangeIn(m[3]), text: e.below}
	}
	if m := cadicalHead.FindStringSubmatch(e.head + e.below); m != nil {
		return option{style: cadical, flag: m[1], joint: "=", boolean: m[2] != "", bounds: between(m[3], m[4]), text: m[5], preset: m[6]}
	}
	if m := boostHead.FindStringSubmatch(e.head); m != nil {
		o := option{style: boost, flag: m[1], joint: " ", preset: cmp.Or(m[4], m[3]), text: m[5] + e.below}
		if strings.HasPrefix(m[2], "[=") {
			o.joint = "=" // a value that may be left out must be attached
		}
		o.preset, o.bounds, o.choices = cmp.Or(o.preset, defaultIn(o.text)), rangeIn(o.text), choicesIn(o.text)
		return o
	}
	return e.gnuOption()
}

func (e entry) gnuOption() option {
	columns := append(columnGap.Split(e.head, 2), "")
	o := option{text: columns[1] + e.below}
	var flags []string
	argument := ""
	for _, m := range gnuFlag.FindAllStringSubmatch(columns[0], -1) {
		flags = append(flags, m[1])
		if m[3] != "" {
			o.joint, argument = m[2], m[3]
		}
	}
	for _, flag := range flags {
		if slices.Contains(flags, strings.Replace(flag, "-no-", "-", 1)) && strings.Contains(flag, "-no-") {
			o.negation = flag
		} else if len(flag) > len(o.flag) {
			o.flag = flag
		}
	}
	if strings.Contains(e.head, "<") && o.joint == "" {
		o.joint = " " // as in -L<rounds>
	}
	o.preset = defaultIn(cmp.Or(o.text, columns[0]))
	if o.negation != "" && !strings.HasPrefix(o.flag, "--") {
		o.style, o.preset, o.text = minisat, defaultIn(e.head), e.below
	}
	o.bounds, o.choices = rangeIn(argument+o.text), choicesIn(argument+" "+o.text)
	return o
}

func defaultIn(text string) string {
	all := statedDefault.FindAllStringSubmatch(text, -1)
	if all == nil {
		return ""
	}
	last := all[len(all)-1] // argparse appends the true one
	preset := strings.Trim(strings.TrimRight(last[1]+last[2], "."), `"'`)
	if preset == "None" {
		return ""
	}
	return preset
}

func choicesIn(text string) []string {
	if m := statedChoices.FindStringSubmatch(text); m != nil {
		return choiceGap.Split(m[1]+m[2], -1)
	}
	return nil
}

func rangeIn(text string) interval {
	m := statedRange.FindStringSubmatch(text)
	if m == nil {
		return unbounded
	}
	r := between(m[2], m[3])
	r.openLow, r.openHigh = m[1] == "(", m[4] == ")"
	return r
}

func between(low, high string) interval {
	r := unbounded
	if x, ok := number(low); ok {
		r.low = x
	}
	if x, ok := number(high); ok {
		r.high = x
	}
	return r
}

// number also reads Kissat's 2^20 and INT_MAX.
func number(text string) (float64, bool) {
	if text == "INT_MAX" {
		return math.MaxInt32, true
	}
	base, exponent, raised := strings.Cut(text, "^")
	x, err := strconv.ParseFloat(base, 64)
	if n, bad := strconv.Atoi(exponent); raised {
		x, err = math.Pow(x, float64(n)), cmp.Or(err, bad)
	}
	return x, err == nil && math.Abs(x) <= 1<<53
}
