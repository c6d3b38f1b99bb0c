// Package irace reads the parameter, forbidden and configuration files of irace 2, 3 and 4.
//
// It accepts a few things that irace 4 refuses and real files hold, and says so in its notes.
package irace

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/base/rexpr"
	"racetune/internal/base/spacefile"
	"racetune/space"
)

// File is the content of a parameter file.
type File struct {
	Space *space.Space
	// Switches holds, for each parameter, the text that irace puts directly before its value.
	Switches map[string]string
	// Notes name what was accepted although irace 4 refuses it, or is probably a mistake.
	Notes []string
}

// Options are the settings that scenarios held before irace 4 moved them into the parameter file.
type Options struct {
	// Digits is the number of decimals of reals, unless a [global] section sets it. 0 means 4.
	Digits int
	// ForbiddenFile names a file of further forbidden rules.
	ForbiddenFile string
	// Forbidden holds further forbidden rules.
	Forbidden []string
}

// Read reads a parameter file. Its error names every fault with its line.
func Read(path string, options Options) (*File, error) {
	text, err := input.ReadText(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, text, options)
}

// Parse is like [Read] for text that is already in memory. The name is used in messages.
func Parse(name, text string, options Options) (*File, error) {
	r := reader{switches: map[string]string{}, digits: cmp.Or(options.Digits, 4)}
	r.File = name
	r.readSections(strings.ReplaceAll(text, "\u00a0", " ")) // as copied from a manual
	for _, rule := range options.Forbidden {
		r.addRule(forbiddenRule{name, 0, rule})
	}
	if options.ForbiddenFile != "" {
		rules, err := input.ReadText(options.ForbiddenFile)
		r.Fail(err)
		for line, rule := range spacefile.Lines(rules, `"'`) {
			r.addRule(forbiddenRule{options.ForbiddenFile, line, rule})
		}
	}
	if !r.Full() {
		r.finish()
	}
	s, err := r.Build()
	if err != nil {
		return nil, err
	}
	return &File{Space: s, Switches: r.switches, Notes: r.Notes}, nil
}

type reader struct {
	spacefile.Draft
	switches     map[string]string
	digits       int
	rules        []forbiddenRule
	sawDoubleOps bool
}

type forbiddenRule struct {
	file string
	line int
	text string
}

// addRule keeps a rule until all parameters are known.
func (r *reader) addRule(rule forbiddenRule) {
	if r.Grow(0, len(rule.text)); !r.Full() {
		r.rules = append(r.rules, rule)
	}
}

var (
	sectionPattern = regexp.MustCompile(`^\[\s*(\w+)\s*\]$`)
	digitsPattern  = regexp.MustCompile(`(?i)^digits\s*(?:=|<-)\s*(\d+)$`)
)

func (r *reader) readSections(text string) {
	section := ""
	for line, content := range spacefile.Lines(text, `"`) {
		switch header := sectionPattern.FindStringSubmatch(content); {
		case r.Full():
			return
		case header != nil:
			if section = strings.ToLower(header[1]); section != "forbidden" && section != "global" {
				r.Faultf(line, "unknown section %s; irace has [forbidden] and [global]", content)
			}
		case section == "":
			r.readParameter(line, content)
		case section == "forbidden":
			r.addRule(forbiddenRule{r.File, line, content})
		case section == "global":
			r.readGlobal(line, content)
		}
	}
}

func (r *reader) readGlobal(line int, content string) {
	if match := digitsPattern.FindStringSubmatch(content); match != nil {
		if digits, err := strconv.Atoi(match[1]); err == nil && digits >= 1 && digits <= 15 {
			r.digits = digits
			return
		}
	}
	r.Faultf(line, "[global] takes only digits = N, with N from 1 to 15")
}

// finish does what must wait until all parameters and the digits are known.
func (r *reader) finish() {
	for i := range r.Params {
		p := &r.Params[i]
		p.When = r.adapt(r.File, r.Line(i), p.When)
		if p.Kind != space.Real {
			continue
		}
		if p.Digits = max(digitsFor(p.Low, r.digits), digitsFor(p.High, r.digits)); p.Digits > r.digits && !p.Fixed() {
			r.Notef(r.Line(i), "the bounds of %s need more than %d decimals, so it gets %d", p.Name, r.digits, p.Digits)
		}
	}
	for _, rule := range r.rules {
		r.Forbid(rule.file, rule.line, r.adapt(rule.file, rule.line, rule.text))
	}
}

// adapt gives a meaning to the names in an expression that are no parameters: T and F, and
// values that lack their quotes. It leaves all faults for space.New to report.
func (r *reader) adapt(file string, line int, source string) string {
	e, err := rexpr.Parse(source)
	if err != nil {
		return source
	}
	log := spacefile.Log{File: file, Notes: r.Notes}
	defer func() { r.Notes = log.Notes }()
	if !r.sawDoubleOps && (strings.Contains(source, "&&") || strings.Contains(source, "||")) {
		r.sawDoubleOps = true
		log.Notef(line, "&& and || are read as & and |, here and below")
	}
	names := e.Names()
	return e.Replace(func(name string) string {
		switch {
		case r.Find(name) != nil:
		case name == "T":
			return "TRUE"
		case name == "F":
			return "FALSE"
		case r.isValueOfAny(names, name):
			log.Notef(line, "%s is no parameter, so it is read as the value %q", name, name)
			return rexpr.Quote(name)
		}
		return rexpr.Name(name)
	})
}

func (r *reader) isValueOfAny(names []string, value string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		p := r.Find(name)
		return p != nil && slices.Contains(p.Values, value)
	})
}
