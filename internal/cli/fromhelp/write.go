package fromhelp

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/kballard/go-shellquote"

	"racetune/space"
)

const lineWidth = 110

func (d *draft) text() []byte {
	var b strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&b, format+"\n", args...) }
	line("# A racetune scenario, made from a help text. Check the command, the result and each guessed range.")
	line("# Delete a parameter's line to leave it alone. docs/own-solver.md describes every key.")
	line("version: 1\n")
	line("command: %s", scalar(commandLine(d.command)))
	template := d.commonTemplate()
	line("spelling: %s\n", strconv.Quote(template))
	line("# cputime and sat tune for speed. For quality, write maxsat, {regex: 'cost (\\S+)'} or {json: cost}.")
	line("result: %s", d.result.protocol)
	if d.result.exitCodes != "" {
		line("exit_codes: %s", d.result.exitCodes)
	}
	if line(""); d.instances != "" {
		line("instances: %s", scalar(d.instances))
	}
	line("cutoff: 10s  # CPU time of one run")
	line("budget: 1000 # runs, or a time such as 10m\n")
	line("parameters:")
	for _, p := range d.parameters {
		if p.Help != "" {
			line("  # %s", printable(p.Help))
		}
		mark := ""
		if p.guessed {
			mark = " # guessed range"
		}
		line("  %s: {%s}%s", scalar(p.Name), strings.Join(p.keys(template), ", "), mark)
	}
	for _, reason := range slices.Sorted(maps.Keys(d.leftOut)) {
		line("\n# Left out, as they %s:", reason)
		row := "#  "
		for _, flag := range d.leftOut[reason] {
			if len(row)+len(flag) >= lineWidth {
				line("%s", row)
				row = "#  "
			}
			row += " " + flag
		}
		line("%s", row)
	}
	return []byte(b.String())
}

func (d *draft) commonTemplate() string {
	common, count := "--{name} {value}", map[string]int{}
	for _, p := range d.parameters {
		if p.spelled == nil {
			if count[p.template]++; count[p.template] > count[common] {
				common = p.template
			}
		}
	}
	return common
}

func (p parameter) keys(common string) []string {
	var keys []string
	add := func(key, value string) { keys = append(keys, key+": "+value) }
	if p.Kind == space.Categorical {
		values := make([]string, len(p.Values))
		for i, value := range p.Values {
			values[i] = item(value)
		}
		add("values", "["+strings.Join(values, ", ")+"]")
	} else {
		add("type", p.Kind.String())
	}
	if p.Numeric() {
		add("range", "["+format(p.Low)+", "+format(p.High)+"]")
	}
	if p.Log {
		add("log", "true")
	}
	add("default", item(p.Default))
	if p.When != "" {
		add("when", item(p.When))
	}
	if p.spelled != nil {
		add("spelling", p.spellings(common))
	} else if p.template != common {
		add("spelling", item(p.template))
	}
	return keys
}

func (p parameter) spellings(common string) string {
	var pairs []string
	for _, pair := range p.spelled {
		pairs = append(pairs, item(pair[0])+": "+item(pair[1]))
	}
	for _, value := range p.Values {
		if p.template != common && !slices.ContainsFunc(p.spelled, func(pair [2]string) bool { return pair[0] == value }) {
			pairs = append(pairs, item(value)+": "+item(p.template))
		}
	}
	return "{" + strings.Join(pairs, ", ") + "}"
}

var (
	plainWord   = regexp.MustCompile(`^[\w./={}+-]+$`)
	plainScalar = regexp.MustCompile(`^[\w./][\w./={}+ -]*$`)
	plainItem   = regexp.MustCompile(`^-{0,2}\w[\w.+-]*( == true)?$`)
)

// commandLine quotes as a shell would, but leaves the braces of placeholders bare.
func commandLine(words []string) string {
	words = slices.Clone(words)
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = shellquote.Join(word)
		}
	}
	return strings.Join(words, " ")
}

// scalar writes text for YAML, and item does so for the inside of brackets.
func scalar(text string) string { return quoteUnless(plainScalar, text) }
func item(text string) string   { return quoteUnless(plainItem, text) }

func quoteUnless(plain *regexp.Regexp, text string) string {
	if plain.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}

func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return -1
		}
		return r
	}, text)
}
