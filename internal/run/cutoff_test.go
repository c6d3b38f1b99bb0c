package run

import (
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"100000flips": "100000flips", "5e7ticks": "5e7ticks", "10k Flips": "10000flips", "100_000 tick": "100000ticks",
		"2s": "2s", "1.5h": "5400s", "250ms": "0.25s", "5m": "300s", "2Mflips": "2e6flips", "1234567ticks": "1234567ticks",
	} {
		if got, err := ParseCutoff(text); err != nil || got.String() != want {
			t.Errorf("%q: got %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", "100000", "10k", "2M", "0s", "0flips", "1.5flips", "-2s", "3 flops", "1e19ticks"} {
		if got, err := ParseCutoff(text); err == nil {
			t.Errorf("%q: got %v, want an error", text, got)
		}
	}
}

func TestStringReadsBack(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		c := Cutoff{float64(rapid.Int64Range(1, 1e12).Draw(t, "amount")), rapid.SampledFrom([]Unit{Flips, Ticks, Seconds}).Draw(t, "unit")}
		if c.Unit == Seconds {
			c.Amount /= 1e6
		}
		if got, err := ParseCutoff(c.String()); err != nil || got != c {
			t.Fatalf("%v read back as %v, %v", c, got, err)
		}
	})
}
