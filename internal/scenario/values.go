package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"racetune/internal/base/flags"
	"racetune/internal/base/input"
	"racetune/internal/run"
)

// Budget holds the limits on tuning. The first that is reached ends it.
type Budget struct {
	Runs  int           `json:"runs,omitempty"`
	Wall  time.Duration `json:"wall,omitempty"`
	Ticks float64       `json:"ticks,omitempty"`
	// TargetTime limits the sum of the seconds that runs report.
	TargetTime time.Duration `json:"target_time,omitempty"`
	// Deadline limits the wall time of one command, its test included.
	Deadline time.Duration `json:"deadline,omitempty"`
}

// Or returns b, with the other's limits if b has none but a deadline, and with the other's deadline if it has none.
func (b Budget) Or(other Budget) Budget {
	deadline := cmp.Or(b.Deadline, other.Deadline)
	b.Deadline = 0
	b = cmp.Or(b, other)
	b.Deadline = deadline
	return b
}

// Exceeds reports whether one of the limits of old has been raised or lifted.
func (b Budget) Exceeds(old Budget) bool {
	return raised(b.Runs, old.Runs) || raised(b.Wall, old.Wall) || raised(b.Ticks, old.Ticks) ||
		raised(b.TargetTime, old.TargetTime) || raised(b.Deadline, old.Deadline)
}

func raised[N int | float64 | time.Duration](limit, old N) bool {
	return old > 0 && (limit == 0 || limit > old)
}

// MaxRuns is the largest budget.
const MaxRuns = 100_000_000

// The limits of the other counts.
const (
	maxRows      = 10_000
	maxTestSeeds = 10_000
	maxAtOnce    = 100_000 // runs in flight, and workers
)

// Set reads a number of runs, a wall time or a number of ticks, in place of any of those.
func (b *Budget) Set(text string) error {
	b.Runs, b.Wall, b.Ticks = 0, 0, 0
	if c, err := run.ParseCutoff(text); err == nil && c.Unit == run.Ticks {
		b.Ticks = c.Amount
		return nil
	}
	count := strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(text), "runs"), "run")
	_, unit, _ := input.SplitQuantity(count)
	runs, err := input.ParseCount(count)
	switch wall, notTime := input.ParseDuration(text); {
	case unit == "M":
		return fmt.Errorf("%q could be minutes or millions; write 10m or 1e7", text)
	case err == nil && unit != "m" && runs > MaxRuns:
		return fmt.Errorf("the limit is %d runs", MaxRuns)
	case err == nil && unit != "m":
		b.Runs = int(runs)
	case notTime == nil && (unit != "" || strings.ContainsAny(text, "hms")):
		b.Wall = wall
	default:
		return errors.New("write a number of runs, such as 2000 or 10k, a time, such as 10m, or ticks, such as 3e10ticks")
	}
	if b.Runs == 0 && b.Wall == 0 {
		return errors.New("the budget must be above 0")
	}
	return nil
}

// Timed reports whether a clock can end the tuning.
func (b Budget) Timed() bool { return b.Wall > 0 || b.TargetTime > 0 || b.Deadline > 0 }

func (b Budget) String() string {
	var limits []string
	if b.Runs > 0 {
		limits = append(limits, strconv.Itoa(b.Runs))
	}
	if b.Wall > 0 {
		limits = append(limits, b.Wall.String())
	}
	if b.Ticks > 0 {
		limits = append(limits, run.Cutoff{Amount: b.Ticks, Unit: run.Ticks}.String())
	}
	if b.TargetTime > 0 {
		limits = append(limits, b.TargetTime.String()+" of the target's time")
	}
	if b.Deadline > 0 {
		limits = append(limits, b.Deadline.String()+" with the test")
	}
	return strings.Join(limits, " or ")
}

// budgetFlag is the part of a budget that Set reads.
type budgetFlag struct{ *Budget }

func (f budgetFlag) String() string {
	return Budget{Runs: f.Runs, Wall: f.Wall, Ticks: f.Ticks}.String()
}
func (f budgetFlag) Type() string { return "runs|time|ticks" }

// timeFlag is a length of time above 0.
type timeFlag struct{ *time.Duration }

func (f timeFlag) Set(text string) (err error) {
	if _, unit, err := input.SplitQuantity(text); err == nil && unit == "" {
		return errors.New("add a unit, as in 90s, 10m or 8h")
	}
	if *f.Duration, err = input.ParseDuration(text); err == nil && *f.Duration <= 0 {
		return errors.New("the time must be above 0")
	}
	return err
}

func (f timeFlag) String() string {
	if *f.Duration == 0 {
		return ""
	}
	return f.Duration.String()
}

func (f timeFlag) Type() string { return "time" }

// Holdout chooses the test instances: a share of all, or whole folders.
type Holdout struct {
	Given   bool     `json:"given"`
	Share   float64  `json:"share,omitempty"`
	Folders []string `json:"folders,omitempty"`
}

// Set implements pflag.Value.
func (h *Holdout) Set(text string) error {
	text = strings.TrimSpace(text)
	if form, names, ok := strings.Cut(text, ":"); ok && strings.TrimSuffix(strings.ToLower(form), "s") == "folder" && names != "" {
		*h = Holdout{Given: true}
		for name := range strings.SplitSeq(names, ",") {
			h.Folders = append(h.Folders, strings.TrimSpace(name))
		}
		return nil
	}
	number, percent := strings.CutSuffix(text, "%")
	share, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if percent {
		share /= 100
	}
	if inRange := share >= 0 && share < 1; err != nil || !inRange {
		return errors.New("write a share from 0 to below 1, such as 0.3, or folder:NAME,NAME")
	}
	*h = Holdout{Given: true, Share: share}
	return nil
}

func (h Holdout) String() string {
	switch {
	case !h.Given:
		return ""
	case h.Folders != nil:
		return "folder:" + strings.Join(h.Folders, ",")
	}
	return strconv.FormatFloat(h.Share, 'g', -1, 64)
}

// Type implements pflag.Value.
func (h *Holdout) Type() string { return "share" }

// Optional is a count for which 0 is a value like any other.
type Optional[N int | uint64] struct {
	Given bool `json:"given"`
	Value N    `json:"value"`
}

// Seed is the seed of a job.
type Seed = Optional[uint64]

// Workers is the number of runs at once.
type Workers = Optional[int]

// Set implements pflag.Value.
func (o *Optional[N]) Set(text string) error {
	o.Given = true
	if workers, ok := any(&o.Value).(*int); ok {
		return flags.CountUpTo(workers, maxAtOnce).Set(text)
	}
	return flags.Count(&o.Value).Set(text)
}

func (o Optional[N]) String() string {
	if !o.Given {
		return ""
	}
	return fmt.Sprint(o.Value)
}

// Type implements pflag.Value.
func (o *Optional[N]) Type() string { return "N" }

// Number is a real number for which 0 is a value like any other.
type Number struct {
	Given bool    `json:"given"`
	Value float64 `json:"value"`
}

// Set implements pflag.Value.
func (n *Number) Set(text string) error {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return errors.New("write a plain number, such as 12.5")
	}
	*n = Number{true, x}
	return nil
}

func (n Number) String() string {
	if !n.Given {
		return ""
	}
	return fmt.Sprint(n.Value)
}

// Type implements pflag.Value.
func (n *Number) Type() string { return "number" }
