package input

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/docker/go-units"
)

var (
	quantity  = regexp.MustCompile(`^\+?((?:\d[\d_,]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([\pL ]*)$`)
	thousands = regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)
)

// SplitQuantity splits "1.5 h" or "100_000flips" into a number that is not
// negative and the letters after it.
func SplitQuantity(text string) (number float64, unit string, err error) {
	parts := quantity.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return 0, "", fmt.Errorf("%q does not start with a number of 0 or more", text)
	}
	digits := strings.ReplaceAll(parts[1], "_", "")
	if strings.Contains(digits, ",") && !thousands.MatchString(digits) {
		return 0, "", fmt.Errorf("%q has a comma; write decimals with a point", text)
	}
	number, err = strconv.ParseFloat(strings.ReplaceAll(digits, ",", ""), 64)
	if err != nil {
		return 0, "", fmt.Errorf("%q is too large", text)
	}
	return number, strings.TrimSpace(parts[2]), nil
}

var multipliers = map[string]float64{"": 1, "k": 1e3, "m": 1e6, "g": 1e9}

// ParseCount reads a whole number such as 2000, 1e6, 10k or 100_000.
func ParseCount(text string) (uint64, error) {
	if exact, err := strconv.ParseUint(strings.ReplaceAll(strings.TrimSpace(text), "_", ""), 10, 64); err == nil {
		return exact, nil
	}
	number, unit, err := SplitQuantity(text)
	multiplier, known := multipliers[strings.ToLower(unit)]
	number *= multiplier
	whole := math.Round(number)
	switch {
	case err != nil:
		return 0, fmt.Errorf("%w; write a count such as 2000, 1e6 or 10k", err)
	case !known || math.Abs(number-whole) > 1e-12*number:
		return 0, fmt.Errorf("%q is not a count; write a whole number such as 2000, 1e6 or 10k", text)
	case whole >= math.MaxUint64:
		return 0, fmt.Errorf("%q is too large; the limit is 2^64-1", text)
	}
	return uint64(whole), nil
}

func timeUnit(word string) time.Duration {
	switch strings.ToLower(word) {
	case "ms", "msec", "millisecond", "milliseconds":
		return time.Millisecond
	case "", "s", "sec", "secs", "second", "seconds":
		return time.Second
	case "m", "min", "mins", "minute", "minutes":
		return time.Minute
	case "h", "hr", "hrs", "hour", "hours":
		return time.Hour
	case "d", "day", "days":
		return 24 * time.Hour
	}
	return 0
}

// ParseDuration reads a time such as 90s, 1.5h, "2 days" or 1h30m. A bare
// number is seconds.
func ParseDuration(text string) (time.Duration, error) {
	if number, word, err := SplitQuantity(text); err == nil && timeUnit(word) != 0 {
		if d := math.Round(number * float64(timeUnit(word))); d < math.MaxInt64 {
			return time.Duration(d), nil
		}
	}
	d, err := time.ParseDuration(strings.ToLower(strings.ReplaceAll(text, " ", "")))
	if err != nil || d < 0 {
		return 0, fmt.Errorf("%q is not a time; write one such as 90s, 10m or 1.5h", text)
	}
	return d, nil
}

// ParseBytes reads a size such as 512MB or 2G. Units are powers of 1024.
func ParseBytes(text string) (int64, error) {
	size, err := units.RAMInBytes(strings.TrimSpace(text))
	if err != nil || size < 0 || size == math.MaxInt64 { // the last two are what an overflow leaves
		return 0, fmt.Errorf("%q is not a size; write one such as 512MB or 2GB", text)
	}
	return size, nil
}

// ParseBool reads true, yes, on or 1, and their opposites, in any case.
func ParseBool(text string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "t", "yes", "y", "on", "1":
		return true, nil
	case "false", "f", "no", "n", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false", text)
}
