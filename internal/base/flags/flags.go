// Package flags has flag values that read counts, sizes and choices as people type them.
package flags

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"racetune/internal/base/input"
)

// value is a flag whose text is read by a function.
type value struct {
	kind  string
	text  func() string
	parse func(string) error
}

func (v value) String() string        { return v.text() }
func (v value) Set(text string) error { return v.parse(text) }
func (v value) Type() string          { return v.kind }

// Count is a flag for a whole number as people type it: 2000, 10k, 1e6, 100_000.
// Its default is the present value of n, and 0 stands for none.
func Count[N int | uint64](n *N) pflag.Value {
	return value{"N", func() string { return unlessZero(*n) }, func(text string) error {
		count, err := input.ParseCount(text)
		if _, small := any(*n).(int); err == nil && small && count > math.MaxInt32 {
			err = fmt.Errorf("%q is too large", text)
		}
		*n = N(count)
		return err
	}}
}

// CountUpTo is Count with a limit. It refuses m, which in a budget is minutes.
func CountUpTo(n *int, limit int) pflag.Value {
	return value{"N", func() string { return unlessZero(*n) }, func(text string) error {
		count, err := input.ParseCount(text)
		switch _, unit, _ := input.SplitQuantity(text); {
		case strings.EqualFold(unit, "m"):
			return fmt.Errorf("%q could be minutes or millions; this takes a count, such as 500 or 2k", text)
		case err == nil && count > uint64(limit):
			return fmt.Errorf("%q is above the limit of %d", text, limit)
		}
		*n = int(count)
		return err
	}}
}

// Size is a flag for a number of bytes, such as 2GB.
func Size(bytes *int64) pflag.Value {
	return value{"size", func() string { return unlessZero(*bytes) }, func(text string) (err error) {
		*bytes, err = input.ParseBytes(text)
		return err
	}}
}

// Choice is a flag for one of a few words, in any letter case.
func Choice[S ~string](word *S, options ...string) pflag.Value {
	return value{strings.Join(options, "|"), func() string { return string(*word) }, func(text string) error {
		chosen := strings.ToLower(strings.TrimSpace(text))
		if !slices.Contains(options, chosen) {
			return fmt.Errorf("choose one of %s%s", strings.Join(options, ", "), input.Suggest(text, options))
		}
		*word = S(chosen)
		return nil
	}}
}

func unlessZero[N int | int64 | uint64](n N) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprint(n)
}

// Func is a flag with no default whose text goes to parse. kind names its value in help.
func Func(kind string, parse func(text string) error) pflag.Value {
	return value{kind, func() string { return "" }, parse}
}
