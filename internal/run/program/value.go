package program

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"racetune/internal/objective"
)

// CompilePattern compiles a Spec.Pattern, in which ^ and $ match at each line.
func CompilePattern(pattern string) (*regexp.Regexp, error) {
	if _, err := regexp.Compile(pattern); err != nil {
		return nil, err // worded without our flag
	}
	return regexp.Compile("(?m)" + pattern)
}

// find looks for the text of a number on standard output, or else on standard error.
func (a *attempt) find(where Measure) (text string, found bool, _ error) {
	find := func(output []byte) (string, bool) { return lastField(output, where.Field, a.stopped()) }
	if where.Source == Regex {
		pattern, err := CompilePattern(where.Pattern)
		if err != nil {
			return "", false, err
		}
		find = func(output []byte) (string, bool) { return lastMatch(output, pattern) }
	}
	if text, found = find(a.end()); !found && a.StdoutGap == 0 {
		text, found = find(a.complete(a.Stderr)[a.StderrGap:])
	}
	a.missed = a.missed || !found && (a.StdoutGap > 0 || a.StderrGap > 0)
	return text, found, nil
}

// readValue reads the number of the Regex and JSON protocols.
func (a *attempt) readValue() (objective.Result, error) {
	text, found, err := a.find(Measure{Source: a.spec.Protocol, Pattern: a.spec.Pattern, Field: a.spec.Field})
	if err != nil {
		return objective.Result{}, err
	}
	missing := fmt.Sprintf("printed no JSON object with the field %q", a.spec.Field)
	if a.spec.Protocol == Regex {
		missing = "printed nothing that matches " + a.spec.Pattern
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	switch {
	case !found:
		return a.unsolved(missing), nil
	case a.stopped() && a.spec.Anytime != nil && !*a.spec.Anytime:
		return objective.Result{Status: objective.Timeout, Value: a.call.Cutoff.Amount}, nil
	case math.IsNaN(value) || err != nil && !math.IsInf(value, 0):
		return crash("its result %q is not a finite number", a.excerpt(text)), nil
	case a.call.Runtime && value < 0:
		return crash("its run time %v is negative", value), nil
	}
	return exactly(a.timed(min(max(value, -objective.Unbounded), objective.Unbounded)), text), nil
}

// lastMatch returns the first group that took part in the last match, or else all of that match.
func lastMatch(output []byte, pattern *regexp.Regexp) (string, bool) {
	matches := pattern.FindAllSubmatch(bytes.ReplaceAll(output, []byte("\r\n"), []byte("\n")), -1)
	if len(matches) == 0 {
		return "", false
	}
	last := matches[len(matches)-1]
	for _, group := range last[1:] {
		if group != nil {
			return string(group), true
		}
	}
	return string(last[0]), true
}

// nonNumber finds what Python writes for a float that JSON cannot hold. It takes strings whole, to pass over them.
var nonNumber = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|NaN|-?Infinity`)

func quoteNonNumbers(text []byte) []byte {
	if !bytes.Contains(text, []byte("NaN")) && !bytes.Contains(text, []byte("Infinity")) {
		return text
	}
	return nonNumber.ReplaceAllFunc(text, func(match []byte) []byte {
		if match[0] == '"' {
			return match
		}
		return strconv.AppendQuote(nil, string(match))
	})
}

// lastField returns a field of the last JSON object that has it. An object may span lines and stand
// among other text, but must be the first thing in braces on its line. If the field's key comes again
// in text that is no JSON, the last result is unreadable, unless the output was cut off.
func lastField(output []byte, path string, cutOff bool) (text string, found bool) {
	key := []byte(strconv.Quote(path[strings.LastIndexByte(path, '.')+1:]) + ":")
	skip := func(n int) {
		if at := bytes.Index(output[:n], key); at >= 0 && found && !cutOff {
			line, _, _ := bytes.Cut(output[at:n], []byte("\n"))
			text = "invalid JSON: " + string(line)
		}
		output = output[n:]
	}
	output = quoteNonNumbers(output)
	// Each failed try may read far ahead, so their total is bounded to keep the search linear.
	for effort := 16*len(output) + 1<<16; effort > 0; {
		start := bytes.IndexByte(output, '{')
		if start < 0 {
			break
		}
		skip(start)
		var object json.RawMessage
		reader := bytes.NewReader(output)
		if json.NewDecoder(reader).Decode(&object) != nil {
			effort -= max(len(output)-reader.Len()-512, 0)
			line, _, _ := bytes.Cut(output, []byte("\n"))
			skip(len(line))
			continue
		}
		if value, ok := field(object, path); ok {
			text, found = value, true
		}
		output = output[len(object):]
	}
	skip(len(output))
	return text, found
}

// field follows a dotted path of keys and list indices, where -1 is a list's last element.
func field(value json.RawMessage, path string) (string, bool) {
	if path == "" {
		return strings.Trim(string(value), `"`), true
	}
	key, rest, _ := strings.Cut(path, ".")
	var object map[string]json.RawMessage
	if json.Unmarshal(value, &object) == nil {
		if whole, ok := object[path]; ok { // a key may hold dots
			return field(whole, "")
		}
		if inner, ok := object[key]; ok {
			return field(inner, rest)
		}
		return "", false
	}
	var list []json.RawMessage
	index, err := strconv.Atoi(key)
	if err != nil || json.Unmarshal(value, &list) != nil || index >= len(list) || index < -len(list) {
		return "", false
	}
	return field(list[(index+len(list))%len(list)], rest)
}
