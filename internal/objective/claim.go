package objective

import (
	"fmt"
	"strconv"
	"strings"

	"racetune/internal/base/enum"
)

// Answer is the kind of thing that a run says about its instance.
type Answer int

// The answers. Only a solution's cost has been checked.
const (
	NoAnswer      Answer = iota
	Satisfiable          // without a model
	Unsatisfiable        // no assignment has cost 0
	NoSolution           // no assignment meets the hard clauses
	Solution             // an assignment has Claim.Cost
	Optimum              // an assignment has Claim.Cost, and none has less
	CutOff               // the run was stopped, and its value may be only the work done until then
	StatedOptimum        // Optimum, without the assignment
	Undecided            // the run ended by itself, and did not settle its instance
)

var answerNames = []string{"", "satisfiable", "unsatisfiable", "no-solution", "solution", "optimum", "cut-off", "stated-optimum", "undecided"}

// A Claim is what a run says about its instance. Other runs may refute it.
type Claim struct {
	Answer Answer
	Cost   uint64
}

// Checked reports whether the claim comes with an assignment of its Cost.
func (c Claim) Checked() bool { return c.Answer == Solution || c.Answer == Optimum }

func (c Claim) hasCost() bool { return c.Checked() || c.Answer == StatedOptimum }

func (c Claim) String() string {
	name := enum.Name(answerNames, int(c.Answer))
	if c.hasCost() {
		return fmt.Sprint(name, " ", c.Cost)
	}
	return name
}

// MarshalText writes a claim such as "unsatisfiable" or "optimum 12".
func (c Claim) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText reads what MarshalText wrote.
func (c *Claim) UnmarshalText(text []byte) error {
	name, cost, _ := strings.Cut(string(text), " ")
	*c = Claim{}
	err := enum.Parse(&c.Answer, "claim", answerNames, []byte(name))
	if err == nil && c.hasCost() {
		c.Cost, err = strconv.ParseUint(cost, 10, 64)
	}
	return err
}

// ChargedCrash starts the note of a run that crashed, and has the value that its scenario sets for that.
const ChargedCrash = "a run crashed, and counts as cost_for_crash: "
