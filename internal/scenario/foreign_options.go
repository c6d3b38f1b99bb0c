package scenario

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"racetune/internal/base/input"
	"racetune/internal/base/spacefile"
)

// options are the settings of a foreign scenario, under their usual names.
// A getter records a fault for a malformed value, and then acts as if it were not set.
type options struct {
	spacefile.Log
	values map[string]option
}

type option struct {
	line  int
	name  string // as the file spells it
	value string
}

func newOptions(file string) *options {
	return &options{Log: spacefile.Log{File: file}, values: map[string]option{}}
}

func (o *options) text(key string) string { return o.values[key].value }

func (o *options) has(key string) bool { return o.text(key) != "" }

// faultf blames a setting, or the file as a whole if the setting has its default.
func (o *options) faultf(key, format string, args ...any) {
	o.Faultf(o.values[key].line, "%s: "+format, append([]any{o.spelling(key)}, args...)...)
}

func (o *options) notef(key, format string, args ...any) {
	o.Notef(o.values[key].line, "%s "+format, append([]any{o.spelling(key)}, args...)...)
}

func (o *options) spelling(key string) string {
	if set, ok := o.values[key]; ok {
		return set.name
	}
	return key
}

func get[T any](o *options, key string, fallback T, parse func(string) (T, error)) T {
	if !o.has(key) {
		return fallback
	}
	value, err := parse(o.text(key))
	if err != nil {
		o.faultf(key, "%w", err)
		delete(o.values, key)
		return fallback
	}
	return value
}

func (o *options) flag(key string, fallback bool) bool { return get(o, key, fallback, input.ParseBool) }

func (o *options) count(key string) int {
	return int(min(get(o, key, 0, input.ParseCount), math.MaxInt32))
}

func (o *options) number(key string, fallback float64) float64 {
	return get(o, key, fallback, func(text string) (float64, error) {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(x) {
			return 0, fmt.Errorf("%q is not a number", text)
		}
		return x, nil
	})
}

func (o *options) duration(key string) time.Duration { return get(o, key, 0, input.ParseDuration) }

func (o *options) seed(key string) Seed {
	return Seed{o.has(key), get(o, key, 0, func(text string) (uint64, error) { return input.ParseCount(strings.TrimPrefix(text, "-")) })}
}

// workers is one unless the scenario says more: a target that its own tuner runs alone may write to a fixed file.
func (o *options) workers(key string) Workers {
	if !o.has(key) {
		o.notef(key, "is not set, so runs go one at a time unless you give --workers")
	}
	return Workers{true, max(o.count(key), 1)}
}
