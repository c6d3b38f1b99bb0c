// Package input reads what people type and save, and names the faults in it.
//
// Every reader goes through this package, so that encodings, line ends and
// spellings of numbers are handled in one place.
package input

import (
	"errors"
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Error is a fault in the user's files or flags. Commands exit with 2 on it.
type Error struct {
	File  string // empty for a fault in the command line
	Line  int    // 0 if the fault is in no single line
	Cause error
}

// Errorf returns an Error. The format may wrap a cause with %w.
func Errorf(file string, line int, format string, args ...any) error {
	return &Error{File: file, Line: line, Cause: fmt.Errorf(format, args...)}
}

// Usagef returns an Error about the command line.
func Usagef(format string, args ...any) error { return Errorf("", 0, format, args...) }

func (e *Error) Error() string {
	switch {
	case e.File == "":
		return e.Cause.Error()
	case e.Line == 0:
		return fmt.Sprintf("%s: %v", e.File, e.Cause)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Cause)
}

func (e *Error) Unwrap() error { return e.Cause }

// IsBad reports whether err is, wraps or joins an Error.
func IsBad(err error) bool {
	var bad *Error
	return errors.As(err, &bad)
}

// Suggest returns `; did you mean "x"?` for the option nearest to word, or ""
// if none is near.
func Suggest(word string, options []string) string {
	const longestWord = 200 // the distance is quadratic
	if len(word) > longestWord {
		return ""
	}
	nearest, least := "", max(2, len(word)/3)+1
	for _, option := range options {
		if d := levenshtein.ComputeDistance(FoldKey(word), FoldKey(option)); d < least && d < len(option) {
			nearest, least = option, d
		}
	}
	if nearest == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", nearest)
}

var separators = strings.NewReplacer("-", "", "_", "", " ", "")

// FoldKey makes test-cutoff, test_cutoff and TestCutoff one key.
func FoldKey(key string) string { return separators.Replace(strings.ToLower(key)) }
