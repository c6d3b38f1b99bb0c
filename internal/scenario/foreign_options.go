package scenario

import (
	"math"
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

// aliases maps every spelling to its usual name, which is the first word of its group.
func aliases(groups ...string) map[string]string {
	names := map[string]string{}
	for _, group := range groups {
		words := strings.Fields(group)
		for _, word := range words {
			names[input.FoldKey(word)] = words[0]
		}
	}
	return names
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

func (o *options) duration(key string) time.Duration { return get(o, key, 0, input.ParseDuration) }

func (o *options) seed(key string) Seed {
	return Seed{o.has(key), get(o, key, 0, func(text string) (uint64, error) { return input.ParseCount(strings.TrimPrefix(text, "-")) })}
}

func (o *options) workers(key string) Workers {
	n := o.count(key)
	return Workers{n > 0, n}
}
