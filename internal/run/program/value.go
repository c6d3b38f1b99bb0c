package program

import (
	"bytes"
	"encoding/json"
	"fmt"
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

// readValue finds the number of the Regex and JSON protocols, on standard output or else on standard error.
func (a *attempt) readValue() (objective.Result, error) {
	find := func(output []byte) (string, bool) { return lastField(output, a.spec.Field) }
	missing := fmt.Sprintf("printed no JSON object with the field %q", a.spec.Field)
	if a.spec.Protocol == Regex {
		pattern, err := CompilePattern(a.spec.Pattern)
		if err != nil {
			return objective.Result{}, err
		}
		find = func(output []byte) (string, bool) { return lastMatch(output, pattern) }
		missing = "printed nothing that matches " + a.spec.Pattern
	}
	text, found := find(a.complete(a.Stdout))
	if !found {
		text, found = find(a.complete(a.Stderr))
	}
	value, ok := finite(text)
	switch {
	case !found:
		return a.unsolved(missing), nil
	case !ok:
		return crash("its result %q is not a finite number", clip(text, 40)), nil
	case a.call.Runtime && value < 0:
		return crash("its run time %v is negative", value), nil
	}
	return a.timed(value), nil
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

// lastField returns a field of the last JSON object that has it. An object may span lines and stand
// among other text, but must be the first thing in braces on its line.
func lastField(output []byte, path string) (text string, found bool) {
	// Each failed try may read far ahead, so their total is bounded to keep the search linear.
	effort := 16*len(output) + 1<<16
	for effort > 0 {
		start := bytes.IndexByte(output, '{')
		if start < 0 {
			break
		}
		output = output[start:]
		var object json.RawMessage
		reader := bytes.NewReader(output)
		if json.NewDecoder(reader).Decode(&object) != nil {
			effort -= max(len(output)-reader.Len()-512, 0)
			_, output, _ = bytes.Cut(output, []byte("\n"))
			continue
		}
		if value, ok := field(object, path); ok {
			text, found = value, true
		}
		output = output[len(object):]
	}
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
