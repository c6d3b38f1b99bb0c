package claims

import (
	"encoding/json"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
	"racetune/internal/objective"
)

// says reads a run such as "trusted b optimum 3": who, on which instance, and the claim.
func says(t *testing.T, text string) Run {
	words := strings.SplitN(text, " ", 3)
	r := Run{Instance: words[1], Cutoff: 10, Trusted: words[0] == "trusted", Result: objective.Result{Value: 1, Seconds: 0.1}}
	if words[0] == "slow" {
		r.Seconds = 5
	}
	switch words[2] {
	case "timeout":
		r.Status = objective.Timeout
	case "finishes":
		r.Value = 100
	default:
		if err := r.Claim.UnmarshalText([]byte(words[2])); err != nil {
			t.Fatal(err)
		}
	}
	return r
}

func TestTheLastRunIsJudgedByTheOthers(t *testing.T) {
	for runs, want := range map[string]objective.Status{
		"any a unsatisfiable":                                                    objective.OK,
		"any a solution 0, trusted a unsatisfiable":                              objective.Wrong,
		"any a solution 1, any a unsatisfiable":                                  objective.OK,
		"any a solution 1, any a no-solution":                                    objective.Wrong,
		"any a solution 2, trusted a optimum 3":                                  objective.Wrong,
		"any a solution 3, any b solution 1, any a optimum 3":                    objective.OK,
		"given a solution 2, any a optimum 3":                                    objective.Wrong,
		"given a satisfiable, trusted a unsatisfiable":                           objective.Wrong,
		"any a satisfiable, any a unsatisfiable":                                 objective.Wrong,
		"any a unsatisfiable, any a satisfiable":                                 objective.OK,
		"trusted a unsatisfiable, any a satisfiable":                             objective.Wrong,
		"any a satisfiable, trusted a unsatisfiable":                             objective.OK,
		"trusted a timeout, slow a unsatisfiable":                                objective.Timeout,
		"trusted a timeout, trusted b unsatisfiable, any a unsatisfiable":        objective.Timeout,
		"trusted a timeout, trusted b unsatisfiable, slow a unsatisfiable":       objective.OK,
		"trusted a timeout, given a unsatisfiable, any a unsatisfiable":          objective.OK,
		"trusted a timeout, any a satisfiable":                                   objective.OK,
		"trusted a timeout, any a optimum 3":                                     objective.Timeout,
		"trusted a timeout, given a solution 3, any a optimum 3":                 objective.OK,
		"trusted a timeout, trusted b optimum 9, any a optimum 3":                objective.OK,
		"trusted a stated-optimum 5, any a stated-optimum 5":                     objective.OK,
		"trusted a stated-optimum 5, any a stated-optimum 6":                     objective.Wrong,
		"trusted a stated-optimum 5, any a stated-optimum 4":                     objective.Wrong,
		"any a stated-optimum 4, trusted a stated-optimum 5":                     objective.OK,
		"any a stated-optimum 4, any a stated-optimum 5":                         objective.Wrong,
		"given a solution 4, trusted a stated-optimum 5":                         objective.Wrong,
		"given a solution 4, trusted a stated-optimum 5, any a stated-optimum 4": objective.OK,
		"trusted a unsatisfiable, any a stated-optimum 4":                        objective.Wrong,
		"trusted a stated-optimum 4, any a unsatisfiable":                        objective.Wrong,
		"trusted a timeout, any a stated-optimum 4":                              objective.Timeout,
		"trusted a satisfiable, any b undecided":                                 objective.Timeout,
		"any a satisfiable, any a undecided":                                     objective.Timeout,
		"trusted b undecided, any a satisfiable, any a undecided":                objective.OK,
		"trusted a undecided, any a undecided":                                   objective.OK,
		"trusted a finishes, any a cut-off, any b cut-off":                       objective.Timeout,
		"trusted a finishes, trusted b cut-off, any a cut-off, any b cut-off":    objective.OK,
	} {
		var l Ledger
		var last Run
		for text := range strings.SplitSeq(runs, ", ") {
			if last = says(t, text); strings.HasPrefix(text, "given") {
				l.Know(last.Instance, last.Claim)
			} else {
				l.Add(last)
			}
		}
		if got := l.Judge(last); got.Status != want {
			t.Errorf("%s: got %+v, want %v", runs, got, want)
		}
	}
}

func TestOrderRepeatsAndStoringChangeNoJudgement(t *testing.T) {
	run := rapid.Custom(func(t *rapid.T) Run {
		small := func(name string, most int) int { return rapid.IntRange(0, most).Draw(t, name) }
		return Run{Instance: "ab"[small("instance", 1):], Cutoff: 10, Trusted: small("trusted", 2) == 0, Result: objective.Result{
			Status: objective.Status(small("status", 1)) * objective.Timeout, Value: float64(small("value", 9)), Seconds: float64(small("seconds", 3)),
			Claim: objective.Claim{Answer: objective.Answer(small("answer", int(objective.Undecided))), Cost: uint64(small("cost", 2))},
		}}
	})
	property.Check(t, func(t *rapid.T) {
		runs := rapid.SliceOfN(run, 1, 8).Draw(t, "runs")
		var first, second, stored Ledger
		for i, r := range rapid.Permutation(runs).Draw(t, "order") {
			first.Add(runs[i])
			second.Add(r)
			second.Add(r)
		}
		text, err := json.Marshal(&second)
		if err != nil || json.Unmarshal(text, &stored) != nil {
			t.Fatalf("cannot store %s: %v", text, err)
		}
		standing := map[string]answers{}
		for _, r := range runs {
			got := first.Judge(r)
			if got != second.Judge(r) || got != stored.Judge(r) {
				t.Fatalf("%+v is judged %+v, %+v and %+v", r, got, second.Judge(r), stored.Judge(r))
			}
			if a := standing[r.Instance]; got.Status != objective.Wrong {
				a.add(r.Claim)
				if standing[r.Instance] = a; a.Satisfiable && a.Unsatisfiable {
					t.Fatalf("both answers stand on %s", r.Instance)
				}
			}
		}
	})
}
