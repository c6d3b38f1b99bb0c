package check

import (
	"fmt"
	"strconv"
	"strings"

	"racetune/internal/base/input"
)

// Tolerance is a share of the objective, as a flag: 0.5% or 0.005.
type Tolerance float64

func (t Tolerance) String() string { return strconv.FormatFloat(100*float64(t), 'g', 6, 64) + "%" }

// Type names the flag's value in help.
func (*Tolerance) Type() string { return "share" }

// Set refuses a bare number that could as well be a percentage.
func (t *Tolerance) Set(text string) error {
	const largestBare = 0.2
	digits, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	share, unit, err := input.SplitQuantity(digits)
	if percent {
		share /= 100
	}
	switch {
	case err == nil && !percent && share > largestBare:
		return fmt.Errorf("%s could be a share or a percentage; write it with %%, as in 0.5%%", text)
	case err != nil || unit != "" || share >= 1:
		return fmt.Errorf("%q is no tolerance; write one from 0 to below 100%%, such as 0.5%%", text)
	}
	*t = Tolerance(share)
	return nil
}
