package program

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
	"racetune/internal/objective"
	"racetune/internal/run/program/keeper"
)

// FuzzOutput feeds one output to the reader of every protocol.
func FuzzOutput(f *testing.F) {
	for _, seed := range []string{
		"cost 1.5\n", "3 0.25\n", "Inf 0", `log {"a": {"b": [1, {"c": "2"}]}}`,
		"c hello\no 3\ns OPTIMUM FOUND\nv 101\n", "s SATISFIABLE\nv 1 -2\nv 3 0\n", "s UNSATISFIABLE\n",
		"Result for ParamILS: SAT, 1.5, 80, 7, 3, extra\n",
		`Result of this algorithm run: {"status": "TIMEOUT", "cost": NaN, "runtime": "2"}`,
	} {
		f.Add([]byte(seed), len(seed)%2 == 0, false)
	}
	weighted := formula("h 1 2 0\n3 -1 0\n5 -2 0\n1 3 0\n")
	f.Fuzz(func(t *testing.T, output []byte, timed, stopped bool) {
		for _, protocol := range []Protocol{Regex, JSON, MaxSAT, SAT, Irace, SMAC} {
			a := attempt{
				spec:    &Spec{Words: []string{"x"}, Protocol: protocol, Pattern: `cost (\S+)`, Field: "a.b.-1.c"},
				call:    Call{Runtime: timed, Request: limit(10, 2), Formula: weighted},
				Outcome: keeper.Outcome{Stdout: output},
			}
			if stopped {
				a.Reason, a.Signal = keeper.CPULimit, 9
			}
			result, err := a.judge()
			if err != nil && !strings.Contains(err.Error(), "ABORT") {
				t.Fatalf("%s: %v", protocol, err)
			}
			if sum := math.Abs(result.Value/2) + result.Seconds/2; math.IsNaN(sum) || math.IsInf(sum, 0) || result.Seconds < 0 {
				t.Fatalf("%s: %+v", protocol, result)
			}
			if protocol == MaxSAT && !timed && result.Status == objective.OK && result.Exact < 3 {
				t.Fatalf("accepted a cost below the optimum: %+v", result)
			}
		}
	})
}

func TestAssignmentsReadBackInEveryForm(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		want := rapid.SliceOfN(rapid.Bool(), 1, 40).Draw(t, "assignment")
		var bits, literals []string
		for v, value := range want {
			bit, sign := "0", "-"
			if value {
				bit, sign = "1", ""
			}
			bits, literals = append(bits, bit), append(literals, fmt.Sprint(sign, v+1))
		}
		width := rapid.IntRange(1, 41).Draw(t, "words on a line")
		for _, form := range []struct {
			words     []string
			separator string
		}{{bits, ""}, {bits, " "}, {literals, " "}, {append(slices.Clone(literals), "0"), " "}} {
			output := "o 9\nv 1 0\no 5\n"
			for line := range slices.Chunk(form.words, width) {
				output += "v " + strings.Join(line, form.separator) + "\r\n"
			}
			got, err := parseAnswer([]byte(output), len(want)).assignment(len(want))
			if err != nil || !slices.Equal(got, want) {
				t.Fatalf("%q: got %v, %v", output, got, err)
			}
		}
	})
}

func TestUnclosedObjectsDoNotStallTheSearch(t *testing.T) {
	output := `{"cost": 4}` + strings.Repeat("\n{\"a\":", 200_000)
	if got, _ := lastField([]byte(output), "cost", false); got != "4" {
		t.Errorf("got %q", got)
	}
}
