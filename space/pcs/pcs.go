// Package pcs reads parameter configuration space files in the dialects of
// ParamILS, SMAC2 and AClib 2, also mixed in one file.
package pcs

import (
	"errors"
	"regexp"
	"sort"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/base/spacefile"
	"racetune/space"
)

// Read reads a PCS file. Its error names every fault with its line.
func Read(path string) (*space.Space, error) {
	text, err := input.ReadText(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, text)
}

var (
	headingPattern = regexp.MustCompile(`(?i)^(conditionals?|forbidden)\s*:$`)
	quotedWord     = regexp.MustCompile(`"([\pL\d_.+:/@-]+)"|'([\pL\d_.+:/@-]+)'`)
)

// Parse is like [Read] for text that is already in memory. The name is used in messages.
func Parse(name, text string) (*space.Space, error) {
	var r reader
	r.File = name
	text = strings.ReplaceAll(text, "\u00a0", " ")   // as copied from a manual; it would join a name and its type
	text = quotedWord.ReplaceAllString(text, "$1$2") // as ConfigSpace does, and the shell for ParamILS
	for line, content := range spacefile.Lines(text, "") {
		if !r.Full() && !isRule(content) && !isCondition(content) && !headingPattern.MatchString(content) {
			r.readParameter(line, content)
		}
	}
	// Conditions and rules may come before the parameters they name.
	for line, content := range spacefile.Lines(text, "") {
		switch {
		case r.Full():
		case isRule(content):
			r.readRule(line, content)
		case isCondition(content):
			r.readCondition(line, content)
		}
	}
	r.joinConditions()
	s, err := r.Build()
	if err != nil {
		return nil, err
	}
	if _, err := s.Parse(nil); errors.Is(err, space.ErrForbidden) {
		return nil, input.Errorf(name, r.lineOfBrokenRule(s), "with all defaults, %w; change a default", err)
	}
	return s, nil
}

type reader struct {
	spacefile.Draft
	conditions map[string][]string // by child; all must hold
	ruleLines  []int
}

func isRule(line string) bool { return line[0] == '{' }

func isCondition(line string) bool {
	first := strings.IndexAny(line, "|{[")
	return first >= 0 && line[first] == '|'
}

// lineOfBrokenRule finds the first rule that forbids the defaults, by bisection.
func (r *reader) lineOfBrokenRule(s *space.Space) int {
	rules := s.Forbidden()
	return r.ruleLines[sort.Search(len(rules)-1, func(i int) bool {
		part, err := space.New(r.Params, rules[:i+1]...)
		if err == nil {
			_, err = part.Parse(nil)
		}
		return err != nil
	})]
}
