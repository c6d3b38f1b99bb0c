package pcs

import (
	"regexp"
	"slices"
	"strings"

	"racetune/internal/base/rexpr"
)

var (
	operatorPattern = regexp.MustCompile(`==|!=|[<>]|&&|\|\|`)
	wordPattern     = regexp.MustCompile(`[\pL\d_.]+(?:\s*\()?|%`)
	bracketsPattern = regexp.MustCompile(`^([(\s]*)(.*?)([)\s]*)$`)
)

// readRule reads {a=x, b=y}, or an expression in braces.
func (r *reader) readRule(line int, content string) {
	body, closed := strings.CutSuffix(content[1:], "}")
	if !closed {
		r.Faultf(line, "a forbidden rule ends with }, as in {a=x, b=y}")
		return
	}
	translate := r.translateTerm
	if !operatorPattern.MatchString(body) {
		body, translate = strings.ReplaceAll(body, ",", "&&"), r.translateRuleTest
	}
	rule, err := translateTerms(body, translate)
	if err != nil {
		r.Faultf(line, "%w", err)
		return
	}
	r.Grow(line, len(rule))
	r.Forbid(r.File, line, rule)
	r.ruleLines = append(r.ruleLines, line)
}

// translateRuleTest lets a test that every value passes hold for an inactive parameter too.
// SMAC's rules see a hidden value there, so only such a test gives them one meaning.
func (r *reader) translateRuleTest(term string) (string, error) {
	t, err := r.readTest(term)
	if t.always {
		return "true", err
	}
	return t.source, err
}

// translateTerm translates one side of && or || in an expression.
func (r *reader) translateTerm(term string) (string, error) {
	if parts := bracketsPattern.FindStringSubmatch(term); parts != nil {
		translated, err := r.translateRuleTest(parts[2])
		if err == nil {
			return parts[1] + translated + parts[3], nil
		}
		// Only a comparison with a plain word is sure to be meant as a test.
		if match := comparisonPattern.FindStringSubmatch(parts[2]); match != nil && r.isStrayValue(match[1], match[3]) {
			return "", err
		}
	}
	return wordPattern.ReplaceAllStringFunc(term, r.translateWord), nil
}

func (r *reader) isStrayValue(name, value string) bool {
	_, isNumber := number(value)
	return r.Find(name) != nil && r.Find(value) == nil && !isNumber && wordPattern.FindString(value) == value
}

// translateWord makes choices that look like numbers count as numbers, and quotes other choices.
func (r *reader) translateWord(word string) string {
	if word == "%" {
		return "%%"
	}
	if p := r.Find(word); p != nil {
		if !p.Numeric() && numbers(p.Values) != nil {
			return "as.numeric(" + rexpr.Name(word) + ")"
		}
		return rexpr.Name(word)
	}
	if _, isNumber := number(word); !isNumber {
		for i := range r.Params {
			if slices.Contains(r.Params[i].Values, word) {
				return rexpr.Quote(word)
			}
		}
	}
	return word
}
