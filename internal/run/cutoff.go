package run

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"racetune/internal/base/input"
)

// Unit is what a cutoff counts.
type Unit string

// Flips and ticks repeat exactly; seconds do not.
const (
	Flips   Unit = "flips"
	Ticks   Unit = "ticks"
	Seconds Unit = "s"
)

// Cutoff limits one run. The zero value is no limit.
type Cutoff struct {
	Amount float64
	Unit   Unit
}

var counted = regexp.MustCompile(`(?i)^(.*?)\s*(flip|tick)s?$`)

// ParseCutoff reads a cutoff such as 100000flips, 5e7ticks, 10k flips or 2s.
func ParseCutoff(text string) (Cutoff, error) {
	const examples = "write one such as 100000flips, 5e7ticks or 2s"
	var c Cutoff
	text = strings.TrimSpace(text)
	if parts := counted.FindStringSubmatch(text); parts != nil {
		n, err := input.ParseCount(parts[1])
		if err != nil || n > math.MaxInt64 {
			return c, fmt.Errorf("%q is not a cutoff; %s", text, examples)
		}
		c = Cutoff{float64(n), Unit(strings.ToLower(parts[2]) + "s")}
	} else if _, unit, err := input.SplitQuantity(text); err == nil && (unit == "" || unit == "k" || unit == "M") {
		return c, fmt.Errorf("the cutoff %q has no unit; %s", text, examples)
	} else {
		d, err := input.ParseDuration(text)
		if err != nil {
			return c, fmt.Errorf("%q is not a cutoff; %s", text, examples)
		}
		c = Cutoff{float64(d) / float64(time.Second), Seconds}
	}
	if c.Amount == 0 {
		return Cutoff{}, fmt.Errorf("the cutoff %q allows no work; %s", text, examples)
	}
	return c, nil
}

// IsZero reports whether there is no limit.
func (c Cutoff) IsZero() bool { return c.Amount == 0 }

// Duration is the length of a cutoff in seconds, and 0 for any other.
func (c Cutoff) Duration() time.Duration {
	if c.Unit != Seconds {
		return 0
	}
	return time.Duration(math.Round(c.Amount * float64(time.Second)))
}

// String is the form that ParseCutoff reads, or "" for no limit.
func (c Cutoff) String() string {
	if c.IsZero() {
		return ""
	}
	amount := strconv.FormatFloat(c.Amount, 'f', -1, 64)
	short := strings.NewReplacer("e+0", "e", "e+", "e").Replace(strconv.FormatFloat(c.Amount, 'e', -1, 64))
	if c.Amount >= 1e6 && len(short) < len(amount) {
		amount = short
	}
	return amount + string(c.Unit)
}

// MarshalText implements encoding.TextMarshaler.
func (c Cutoff) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (c *Cutoff) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		*c = Cutoff{}
		return nil
	}
	return c.Set(string(text))
}

// Set makes a Cutoff a flag.
func (c *Cutoff) Set(text string) (err error) {
	*c, err = ParseCutoff(text)
	return err
}

// Type names the flag's value in help.
func (c *Cutoff) Type() string { return "cutoff" }
