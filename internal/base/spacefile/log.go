// Package spacefile holds what the readers of parameter files and scenarios
// share: a log of faults and notes, and a space in the making.
package spacefile

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"racetune/internal/base/input"
)

// maxEntries keeps the answer to a file of the wrong kind short.
const maxEntries = 100

// Log gathers what is wrong with a file, so that one reading reports it all.
type Log struct {
	File    string
	Notes   []string
	faults  []error
	stopped bool
}

// Faultf records a fault at a line of the file.
func (l *Log) Faultf(line int, format string, args ...any) {
	l.Fail(input.Errorf(l.File, line, format, args...))
}

// Fail records an error that names its own file. It ignores nil.
func (l *Log) Fail(err error) {
	for _, fault := range Flatten(err) {
		if !l.Full() {
			l.faults = append(l.faults, fault)
		}
	}
}

// Stopf records a fault after which nothing more is read or reported.
func (l *Log) Stopf(line int, format string, args ...any) {
	l.Faultf(line, format, args...)
	l.stopped = true
}

// Full reports whether reading on is pointless.
func (l *Log) Full() bool { return l.stopped || len(l.faults) >= maxEntries }

// Notef records something that was ignored or mended.
func (l *Log) Notef(line int, format string, args ...any) {
	if len(l.Notes) < maxEntries {
		l.Notes = append(l.Notes, input.Errorf(l.File, line, format, args...).Error())
	}
}

// Err joins the faults: the file's own in the order of their lines, then those of other files.
func (l *Log) Err() error {
	const elsewhere = 1 << 30
	place := func(err error) int {
		if bad := new(input.Error); errors.As(err, &bad) && bad.File == l.File && bad.Line > 0 {
			return bad.Line
		}
		return elsewhere
	}
	faults := slices.Clone(l.faults)
	slices.SortStableFunc(faults, func(a, b error) int { return cmp.Compare(place(a), place(b)) })
	if len(faults) >= maxEntries {
		faults = append(faults, input.Errorf(l.File, 0, "stopped after %d faults; check that it is the right file", maxEntries))
	}
	return errors.Join(faults...)
}

// Flatten returns the single errors within joined ones.
func Flatten(err error) []error {
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return slices.DeleteFunc([]error{err}, func(err error) bool { return err == nil })
	}
	var all []error
	for _, part := range joined.Unwrap() {
		all = append(all, Flatten(part)...)
	}
	return all
}

// Lines yields the number and text of each line that is not empty once its comment
// and outer blanks are gone. A # between two of the marks in quotes starts no comment.
func Lines(text, quotes string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.SplitSeq(text, "\n") {
			number++
			line, _, _ = CutOutside(line, '#', quotes)
			if line = strings.TrimSpace(line); line != "" && !yield(number, line) {
				return
			}
		}
	}
}

// CutOutside is strings.Cut at the first separator that no pair of the marks in quotes encloses.
func CutOutside(s string, separator byte, quotes string) (before, after string, found bool) {
	for i := 0; i < len(s); i++ {
		if s[i] == separator {
			return s[:i], s[i+1:], true
		}
		if strings.IndexByte(quotes, s[i]) >= 0 {
			i += 1 + strings.IndexByte(s[i+1:], s[i]) // an unpaired mark is an ordinary character
		}
	}
	return s, "", false
}

// Fields splits a line at blanks. A field that starts with one of the marks in quotes runs to
// the next such mark. Backslashes are ordinary characters.
func Fields(line, quotes string) ([]string, error) {
	var fields []string
	for line = strings.TrimSpace(line); line != ""; line = strings.TrimSpace(line) {
		var field string
		if mark := line[:1]; strings.Contains(quotes, mark) {
			var closed bool
			if field, line, closed = strings.Cut(line[1:], mark); !closed {
				return nil, fmt.Errorf("a %s is not closed", mark)
			}
		} else {
			end := strings.IndexAny(line, " \t")
			if end < 0 {
				end = len(line)
			}
			field, line = line[:end], line[end:]
		}
		fields = append(fields, field)
	}
	return fields, nil
}
