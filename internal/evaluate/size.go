package evaluate

import (
	"fmt"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
)

// maxRuns bounds one evaluation, whose results are all held in memory.
const maxRuns = 2_000_000

// Size is the extent of an evaluation: each table runs on each instance with each seed.
type Size struct{ Instances, Seeds, Tables int }

// Runs is the most that it takes. Tables that agree on an instance share its runs.
func (s Size) Runs() int { return s.Instances * s.Seeds * s.Tables }

func (s Size) String() string {
	if s.Runs() == 0 {
		return "no test"
	}
	return fmt.Sprintf("test up to %d runs (%s, %s)", s.Runs(), term.Count(s.Instances, "instance"), term.Count(s.Seeds, "seed"))
}

// Check refuses a size above the limit.
func (s Size) Check() error {
	if s.Runs() > maxRuns {
		return input.Usagef("the test would take %d runs, and the limit is %d; give fewer --test-seeds or test instances", s.Runs(), maxRuns)
	}
	return nil
}
