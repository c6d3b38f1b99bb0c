package input

import (
	"math"
	"testing"
	"time"
)

func parses[T comparable](t *testing.T, parse func(string) (T, error), good map[string]T, bad ...string) {
	t.Helper()
	for text, want := range good {
		if got, err := parse(text); err != nil || got != want {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range bad {
		if got, err := parse(text); err == nil {
			t.Errorf("%q: got %v, want an error", text, got)
		}
	}
}

func TestCounts(t *testing.T) {
	parses(t, ParseCount, map[string]uint64{
		"010": 10, "1e6": 1e6, "10k": 1e4, "1.1K": 1100, "100_000": 1e5, "100,000": 1e5, " 2 M ": 2e6,
		"18446744073709551615": math.MaxUint64,
	}, "", "-1", "2.5", "1,5", "1e30", "ten", "3x", "NaN")
}

func TestDurations(t *testing.T) {
	parses(t, ParseDuration, map[string]time.Duration{
		"90s": 90 * time.Second, "1.5h": 90 * time.Minute, "1h 30m": 90 * time.Minute, "300": 5 * time.Minute,
		"2 days": 48 * time.Hour, "10 Min": 10 * time.Minute, "5ms": 5 * time.Millisecond,
	}, "", "-3s", "1,5h", "1e30s", "soon")
}

func TestSizes(t *testing.T) {
	parses(t, ParseBytes, map[string]int64{"2GB": 2 << 30, "512m": 512 << 20, "1.5 GiB": 3 << 29, "100": 100}, "", "2XB", "1e30G")
}
