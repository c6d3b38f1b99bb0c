package program

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"racetune/instances"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/space"
)

// shell makes a Spec whose program is a script.
func shell(s Spec, script string) *Spec {
	s.Words = []string{"sh", "-c", script, "target"}
	if s.Protocol == "" {
		s.Protocol, s.Pattern = Regex, `^cost (\S+)$`
	}
	return &s
}

type example struct {
	spec   Spec
	call   Call
	script string
	status objective.Status
	value  float64 // not compared if 0
	note   string
}

func check(t *testing.T, examples map[string]example) {
	t.Helper()
	for name, e := range examples {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got, err := Run(t.Context(), shell(e.spec, e.script), e.call)
			if err != nil || got.Status != e.status || e.value != 0 && got.Value != e.value || !strings.Contains(got.Note, e.note) {
				t.Errorf("got %+v, %v; want %v, value %v, note %q", got, err, e.status, e.value, e.note)
			}
		})
	}
}

// The wall limit takes the place of the idle rule, which a stalled machine could set off.
var patient = Spec{Timeout: 120, Grace: 60}

const spin = "while :; do :; done"

func TestValues(t *testing.T) {
	json := func(field string) Spec { return Spec{Protocol: JSON, Field: field} }
	check(t, map[string]example{
		"last match":              {script: "echo cost 9; echo cost -2.5e1; echo bye", value: -25},
		"CRLF":                    {script: `printf 'cost 4\r\n'`, value: 4},
		"standard error":          {script: "echo cost 3 >&2", value: 3},
		"before a flood":          {script: "echo cost 5; yes chatter | head -c 12000000", value: 5},
		"after a flood":           {script: "yes chatter | head -n 1500000; echo cost 6", value: 6},
		"between floods":          {script: "echo cost 1000; yes chatter | head -n 10000; echo cost 5; yes chatter | head -n 1500000", value: 5},
		"early on standard error": {script: "(echo cost 9; yes chatter | head -n 10000; echo cost 2; yes chatter | head -n 50000) >&2", value: 2},
		"infinite":                {script: "echo cost inf", status: objective.Crashed, note: "rejected"},
		"largest double":          {script: "echo cost 1.7976931348623157e308", status: objective.Crashed, note: "rejected"},
		"JSON Infinity":           {spec: json("cost"), script: `echo '{"cost": 9}'; echo '{"cost": 1.5, "gap": [-Infinity, NaN], "s": "NaN"}'`, value: 1.5},
		"JSON broken":             {spec: json("cost"), script: `echo '{"cost": 9}'; echo '{"cost": 1.5, "gap": nan}'`, status: objective.Crashed, note: "invalid JSON"},
		"prints nothing":          {script: "true", status: objective.Crashed, note: "nothing that matches"},
		"reads its input":         {script: "cat; echo cost 1", value: 1},
		"NaN":                     {script: "echo cost nan", status: objective.Crashed, note: "not a finite number"},
		"exit code":               {script: "echo cost 1; echo oops >&2; exit 3", status: objective.Crashed, note: "exit code 3\nstandard output:\n  cost 1\nstandard error:\n  oops"},
		"accepted code":           {spec: Spec{ExitCodes: []int{3}}, script: "echo cost 1; exit 3", value: 1},
		"signal":                  {script: "kill -SEGV $$", status: objective.Crashed, note: "SIGSEGV"},
		"escape codes":            {script: `printf '\033[2J'`, status: objective.Crashed, note: "?[2J"},
		"environment":             {spec: Spec{Env: []string{"HOME=7"}}, script: "echo cost $HOME", value: 7},
		"JSON lines":              {spec: json("cost"), script: `echo '{"cost": 9}'; echo 'log {oops'; echo 'end: {"cost": "8"}'; echo '{"time": 1}'`, value: 8},
		"JSON path":               {spec: json("a.runs.-1.x"), script: `printf '{\n"a": {"runs": [\n{"x": 1},\n{"x": 2}]}\n}'`, value: 2},
		"JSON null":               {spec: json("cost"), script: `echo '{"cost": null}'`, status: objective.Crashed, note: "null"},
		"JSON missing":            {spec: json("cost"), script: `echo '{"a": {"cost": 1}}'`, status: objective.Crashed, note: `field "cost"`},
	})
}

func TestTimeLimits(t *testing.T) {
	cpu := Spec{Protocol: CPUTime, ExitCodes: []int{10, 20}, Timeout: 120}
	check(t, map[string]example{
		"finishes":           {spec: cpu, call: Call{Runtime: true, Request: limit(9, 0)}, script: "exit 10"},
		"other exit":         {spec: cpu, call: Call{Runtime: true, Request: limit(9, 0)}, script: "exit 0", status: objective.Crashed},
		"cutoff":             {spec: cpu, call: Call{Runtime: true, Request: limit(0.05, 0)}, script: spin, status: objective.Timeout, value: 0.05},
		"cap":                {spec: cpu, call: Call{Runtime: true, Request: limit(60, 0.05)}, script: spin, status: objective.Capped, value: 0.05},
		"cap above cutoff":   {spec: cpu, call: Call{Runtime: true, Request: limit(0.05, 60)}, script: spin, status: objective.Timeout, value: 0.05},
		"answers on SIGTERM": {spec: patient, call: Call{Request: limit(0.1, 0)}, script: "trap 'echo cost 4; exit 1' TERM;" + spin, value: 4},
		"child answers late": {spec: patient, call: Call{Request: limit(0.1, 0)}, script: "(trap 'sleep 0.2; echo cost 4; exit' TERM;" + spin + ") & wait", value: 4},
		"half a line":        {spec: patient, call: Call{Request: limit(0.05, 0)}, script: `printf 'cost 123\ncost 1';` + spin, value: 123},
		"no result in time":  {spec: patient, call: Call{Request: limit(0.05, 0)}, script: spin, status: objective.Timeout, note: "no result"},
		"hangs":              {call: Call{Request: limit(0.2, 0)}, script: "sleep 600", status: objective.Crashed, note: "hung"},
		"hangs while capped": {call: Call{Runtime: true, Request: limit(0.3, 0.2)}, script: "sleep 600", status: objective.Timeout, value: 0.3, note: "hung"},
		"wall limit":         {spec: Spec{Timeout: 0.1}, script: "sleep 600", status: objective.Crashed, note: "wall-clock"},
		"reports its time":   {call: Call{Runtime: true, Request: limit(9, 0)}, script: "echo cost 12", status: objective.Timeout, value: 9},
	})
}

func TestIraceRunner(t *testing.T) {
	irace := Spec{Protocol: Irace}
	timed := Call{Runtime: true, Request: limit(10, 2.2)}
	check(t, map[string]example{
		"cost":          {spec: irace, script: "echo ' -1.5 '", value: -1.5},
		"with warning":  {spec: irace, script: "echo deprecated >&2; echo 2", value: 2},
		"on stderr":     {spec: irace, script: "echo 2 >&2", value: 2},
		"words":         {spec: irace, script: "echo best 2", status: objective.Crashed, note: "something other"},
		"three numbers": {spec: irace, script: "echo 1 2 3", status: objective.Crashed},
		"nothing":       {spec: irace, script: "true", status: objective.Crashed, note: "no cost"},
		"rejected":      {spec: irace, script: "echo Inf 0", status: objective.Crashed, note: "rejected"},
		"NaN":           {spec: irace, script: "echo NaN", status: objective.Crashed},
		"bad time":      {spec: irace, script: "echo 1 -4", status: objective.Crashed},
		"capped":        {spec: irace, call: timed, script: "echo $4 $4", status: objective.Capped, value: 3},
		"below the cap": {spec: irace, call: timed, script: "echo 2.5 2.5", value: 2.5},
		"timeout":       {spec: irace, call: Call{Runtime: true, Request: limit(10, 0)}, script: "echo 100 10", status: objective.Timeout, value: 10},
	})
}

func TestWrappers(t *testing.T) {
	smac, timed := Spec{Protocol: SMAC}, Call{Runtime: true, Request: limit(10, 4)}
	const classic, json = "echo 'Result for ParamILS: ", "echo 'Result of this algorithm run: "
	check(t, map[string]example{
		"quality":         {spec: smac, script: "echo noise;" + classic + "SAT, 1, 0, 7.5, 3, a, b'; exit 9", value: 7.5},
		"runtime":         {spec: smac, call: timed, script: "echo 'Final Result for SMAC: unsat, 1.25, -1, -1, 3'", value: 1.25},
		"run length":      {spec: Spec{Protocol: SMAC, RunLength: true}, script: classic + "SAT, 1, 80, 7, 3'", value: 80},
		"longest run":     {spec: Spec{Protocol: SMAC, RunLength: true, CutoffLength: "99"}, script: classic + "TIMEOUT, 1, 80, 7, 3'", status: objective.Timeout, value: 99},
		"anytime":         {spec: smac, script: classic + "TIMEOUT, 5, 0, 7, 3'", value: 7},
		"capped":          {spec: smac, call: timed, script: classic + "TIMEOUT, 4, 0, 0, 3'", status: objective.Capped, value: 4},
		"past the cutoff": {spec: smac, call: timed, script: classic + "SAT, 11, 0, 0, 3'", status: objective.Timeout, value: 10},
		"crashed":         {spec: smac, script: classic + "CRASHED, 0, 0, 0, 3'", status: objective.Crashed, note: "CRASHED"},
		"no line":         {spec: smac, script: classic + "FINE, 0, 0, 0, 3'", status: objective.Crashed, note: "no valid"},
		"JSON":            {spec: smac, script: json + `{"runtime": NaN, "cost": "3.5", "status": "SUCCESS"}'`, value: 3.5},
		"JSON NaN":        {spec: smac, script: json + `{"cost": NaN, "status": "SUCCESS"}'`, status: objective.Crashed, note: "finite"},
		"two lines":       {spec: smac, script: json + `{"cost": 1, "status": "SUCCESS"}';` + classic + "SAT, 0, 0, 2, 3'", value: 2, note: "disagree"},
	})
}

func TestAbortEndsTheJob(t *testing.T) {
	_, err := Run(t.Context(), shell(Spec{Protocol: AClib}, "echo 'Result for SMAC: ABORT, 0, 0, 0, 1'"), Call{})
	if err == nil || !strings.Contains(err.Error(), "ABORT") {
		t.Errorf("got %v", err)
	}
}

func TestAnswersAreChecked(t *testing.T) {
	maxsat, sat := Spec{Protocol: MaxSAT, Timeout: 120, Grace: 60}, Spec{Protocol: SAT}
	weighted := Call{Request: limit(0.1, 0), Formula: formula("h 1 2 0\n3 -1 0\n5 -2 0\n1 3 0\n")}
	plain := Call{Runtime: true, Request: limit(9, 0), Formula: formula("p cnf 3 2\n1 2 0\n-1 3 0\n")}
	unsat := Call{Runtime: true, Request: limit(9, 0), Formula: formula("p cnf 1 2\n1 0\n-1 0\n")}
	check(t, map[string]example{
		"bits":               {spec: maxsat, call: weighted, script: `printf 'o 9\no 3\ns SATISFIABLE\nv 101\n'; exit 10`, value: 3},
		"spaced bits":        {spec: maxsat, call: weighted, script: `printf 'o 6\nv 0 1\nv 0\n'`, value: 6},
		"literals":           {spec: maxsat, call: weighted, script: `printf 'o 4\nv 1 -2\nv -3 0\n'`, value: 4},
		"last solution":      {spec: maxsat, call: weighted, script: `printf 'v 1 2 3 0\nv 1 -2 3 0\no 3\n'`, value: 3},
		"last bits":          {spec: maxsat, call: weighted, script: `printf 'v 111\nv 101\no 3\n'`, value: 3},
		"on SIGTERM":         {spec: maxsat, call: weighted, script: `trap 'echo v 101; exit 10' TERM; echo o 3;` + spin, value: 3},
		"stale cost":         {spec: maxsat, call: weighted, script: `trap 'echo v 101; exit 10' TERM; echo o 6;` + spin, value: 3},
		"lies":               {spec: maxsat, call: weighted, script: `printf 'o 1\nv 101\n'`, status: objective.Wrong, note: "claims cost 1, but its assignment costs 3"},
		"breaks hard":        {spec: maxsat, call: weighted, script: `printf 'o 0\nv 001\n'`, status: objective.Wrong, note: "hard"},
		"both values":        {spec: maxsat, call: weighted, script: `echo v 1 -1 2`, status: objective.Wrong, note: "both"},
		"no proof":           {spec: maxsat, call: weighted, script: `echo o 0; echo s SATISFIABLE`, status: objective.Wrong, note: "no v line"},
		"only a cost":        {spec: maxsat, call: weighted, script: `echo o 0`, status: objective.Infeasible, note: "no v line"},
		"cut in a line":      {spec: maxsat, call: weighted, script: `printf 'o 6\nv 010\no 3\nv 1';` + spin, value: 6},
		"cut between lines":  {spec: maxsat, call: weighted, script: `printf 'o 6\nv -1 2\nv -3\no 3\nv 1\n';` + spin, value: 6},
		"cut by its wrapper": {spec: maxsat, call: weighted, script: `printf 'o 6\nv 010\no 3\nv 10'`, value: 6},
		"lies at the cutoff": {spec: maxsat, call: weighted, script: `printf 'o 1\nv 101\n';` + spin, status: objective.Wrong},
		"finds nothing":      {spec: maxsat, call: weighted, script: spin, status: objective.Infeasible},
		"gives up":           {spec: maxsat, call: weighted, script: "echo s UNKNOWN", status: objective.Infeasible},
		"says nothing":       {spec: maxsat, call: weighted, script: "echo c hello", status: objective.Infeasible},
		"all soft":           {spec: maxsat, call: unsat, script: "echo s UNSATISFIABLE", status: objective.Wrong},
		"satisfies":          {spec: sat, call: plain, script: `printf 's SATISFIABLE\nv -1 2 0\n'; exit 10`},
		"does not":           {spec: sat, call: plain, script: `printf 's SATISFIABLE\nv 1 2 -3 0\n'; exit 10`, status: objective.Wrong},
		"unsatisfiable":      {spec: sat, call: unsat, script: "echo s UNSATISFIABLE; exit 20"},
		"does not solve":     {spec: sat, call: plain, script: "echo s UNKNOWN", status: objective.Timeout, value: 9},
	})
}

func TestRunsCarryTheirClaims(t *testing.T) {
	plain := Call{Runtime: true, Request: limit(9, 0), Formula: formula("p cnf 2 2\n1 0\n2 0\n")}
	brief, cutOff := plain, Call{Request: limit(0.05, 0)}
	brief.Request = cutOff.Request
	for _, c := range []struct {
		spec         Spec
		call         Call
		script, want string
	}{
		{Spec{Protocol: SAT}, plain, `printf 's SATISFIABLE\nv 1 2 0\n'`, "solution 0"},
		{Spec{Protocol: SAT}, plain, `echo s UNSATISFIABLE`, "unsatisfiable"},
		{Spec{Protocol: MaxSAT}, plain, `printf 'o 1\ns OPTIMUM FOUND\nv 10\n'`, "optimum 1"},
		{Spec{Protocol: MaxSAT, Timeout: 120}, brief, `printf 'o 1\nv 10\n';` + spin, "solution 1"},
		{Spec{Protocol: CPUTime, ExitCodes: []int{10, 20}}, plain, "exit 20", "unsatisfiable"},
		{Spec{Protocol: CPUTime, ExitCodes: []int{0, 20}}, plain, "exit 20", ""},
		{Spec{Protocol: CPUTime}, plain, "echo s SATISFIABLE", "satisfiable"},
		{Spec{Protocol: SMAC}, plain, "echo Result for SMAC: unsat, 1, 0, 0, 1", "unsatisfiable"},
		{Spec{Protocol: SMAC}, plain, "echo Result for SMAC: SUCCESS, 1, 0, 0, 1", ""},
		{Spec{Protocol: CPUTime, ExitCodes: []int{0, 10, 20}}, plain, "exit 0", "undecided"},
		{Spec{Protocol: CPUTime}, plain, "echo s UNKNOWN", "undecided"},
		{Spec{Protocol: CPUTime}, plain, `printf 'o 7\ns SATISFIABLE\n'`, "undecided"},
		{Spec{Protocol: CPUTime}, plain, `printf 'o 9\no 7\ns OPTIMUM FOUND\n'`, "stated-optimum 7"},
		{Spec{Protocol: CPUTime, ExitCodes: []int{10, 20, 30}}, plain, "echo o 7; exit 30", "stated-optimum 7"},
		{Spec{}, Call{}, `printf 'cost 7\no 7\ns SATISFIABLE\n'`, "satisfiable"},
		{Spec{Protocol: SMAC}, Call{}, "echo Result for SMAC: TIMEOUT, 1, 0, 0, 1", "cut-off"},
		{patient, cutOff, "echo cost 4;" + spin, "cut-off"},
		{Spec{Timeout: 120, Anytime: new(true)}, cutOff, "echo cost 4;" + spin, ""},
	} {
		if got, err := Run(t.Context(), shell(c.spec, c.script), c.call); err != nil || got.Claim.String() != c.want {
			t.Errorf("%s: got %+v, %v", c.script, got, err)
		}
	}
}

func TestLongWholeCostsKeepTheirDigits(t *testing.T) {
	for format, spec := range map[string]Spec{"cost %s": {}, "%s": {Protocol: Irace}, "Result for SMAC: SAT, 0, 0, %s, 1": {Protocol: SMAC}} {
		var results []objective.Result
		for _, cost := range []string{"-4000000000000000124", "-4000000000000000123", "4000000000000000123", "4000000000000000124"} {
			got, err := Run(t.Context(), shell(spec, "echo "+fmt.Sprintf(format, cost)), Call{})
			if err != nil || len(results) > 0 && (objective.Compare(results[len(results)-1], got) >= 0 || objective.Compare(results[len(results)-1].Negated(), got.Negated()) <= 0) {
				t.Errorf("%s: %s gives %+v, %v after %+v", format, cost, got, err, results)
			}
			results = append(results, got)
		}
	}
}

func TestValuesOfEnvStayOutOfNotesAndCommands(t *testing.T) {
	secret := strings.Repeat("k3y", 70)
	spec := shell(Spec{Env: []string{"KEY=" + secret, "PEM=first line\nsecond line", "N=1"}}, `echo "cost $KEY"; echo "$PEM" 1 >&2`)
	got, err := Run(t.Context(), spec, Call{})
	if text := got.Note + spec.ShellLine(Call{}); err != nil || strings.Contains(text, "k3y") || strings.Contains(text, " line") || !strings.Contains(text, "$PEM 1") {
		t.Errorf("got %s, %v", text, err)
	}
}

func TestASuspendedRunIsMadeAgain(t *testing.T) {
	// The script stops its keeper as a scheduler would, and then reports what its own clock made of that.
	spec := shell(Spec{Protocol: SMAC, Dir: t.TempDir()}, `if mkdir tried; then kill -STOP $PPID; sleep 1.3; kill -CONT $PPID; echo Result for SMAC: TIMEOUT, 9, 0, 0, 1
		else echo Result for SMAC: SUCCESS, 2, 0, 0, 1; fi`)
	if got, err := Run(t.Context(), spec, Call{Runtime: true, Request: limit(9, 0)}); err != nil || got.Value != 2 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestRetriesOutlastOccasionalCrashes(t *testing.T) {
	for retries, want := range []objective.Status{objective.Crashed, objective.Crashed, objective.OK} {
		spec := shell(Spec{Dir: t.TempDir(), Retries: retries}, `echo >>tries; [ $(wc -l <tries) -eq 3 ] && echo cost 1`)
		if got, err := Run(t.Context(), spec, Call{}); err != nil || got.Status != want {
			t.Errorf("%d retries: got %+v, %v", retries, got, err)
		}
	}
}

func TestFloodIsACrash(t *testing.T) {
	defer func(limit int64) { outputLimit = limit }(outputLimit)
	outputLimit = 16 << 20
	got, err := Run(t.Context(), shell(Spec{}, "echo cost 1; yes"), Call{})
	if err != nil || got.Status != objective.Crashed || !strings.HasPrefix(got.Note, "printed more than 16 MiB") || len(got.Note) > 4096 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestProgramsThatCannotStart(t *testing.T) {
	for _, c := range []struct {
		text string
		mode os.FileMode
		note string
	}{
		{"#!/bin/sh\necho 1\n", 0o644, "chmod +x"},
		{"#!/bin/sh\r\necho 1\r\n", 0o755, "Windows line ends"},
		{"#!/no/such/python\n", 0o755, "/no/such/python"},
		{"\x7fELF\x00\x00", 0o755, "not a program for this machine"},
		{"echo 1\n", 0o755, ""},
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "runner"), []byte(c.text), c.mode); err != nil {
			t.Fatal(err)
		}
		got, err := Run(t.Context(), &Spec{Words: []string{"./runner"}, Dir: dir, Protocol: Irace}, Call{})
		if err != nil || (got.Status == objective.OK) != (c.note == "") || !strings.Contains(got.Note, c.note) {
			t.Errorf("%q: got %+v, %v", c.text, got, err)
		}
	}
}

func TestArgumentsPassThroughNoShell(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"a b.cnf", `it's "x".cnf`, "$HOME `id`;*.cnf", "-rf.cnf", "{seed}.cnf", "#1.cnf"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("cost 7\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		spec := &Spec{Words: []string{"cat", "{instance}"}, Dir: dir, Protocol: Regex, Pattern: `\d+`}
		call := Call{Input: run.Instance{Argument: name}}
		if got, err := Run(t.Context(), spec, call); err != nil || got.Value != 7 {
			t.Errorf("%q: got %+v, %v", spec.Command(call), got, err)
		}
		if got, err := exec.Command("sh", "-c", spec.ShellLine(call)).Output(); err != nil || string(got) != "cost 7\n" {
			t.Errorf("%s: got %q, %v", spec.ShellLine(call), got, err)
		}
	}
}

func TestFormulaIsWrittenIntoTheScratchFolder(t *testing.T) {
	spec := shell(Spec{}, `[ "$1" = "$TMPDIR/formula.wcnf" ] && sed -n 's/^p wcnf 2 2/cost/p' formula.wcnf`)
	spec.Words = append(spec.Words, "{formula}")
	if got, err := Run(t.Context(), spec, Call{Formula: formula("h 1 2 0\n6 -1 0\n")}); err != nil || got.Value != 7 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestCommands(t *testing.T) {
	s, err := space.New([]space.Param{{Name: "p", Kind: space.Categorical, Values: []string{"x y"}, Default: "x y"}})
	if err != nil {
		t.Fatal(err)
	}
	call := Call{Request: limit(10, 1.234), Input: run.Instance{Argument: "a.tsp"}, ConfigID: 3, Runtime: true}
	call.Config, _ = s.Default()
	call.Instance, call.Seed = 3, 5
	info := call
	info.Input.Info, info.Cutoff, info.Cap = "--time '1 2'", run.Cutoff{}, 0
	for _, c := range []struct {
		spec Spec
		call Call
		want string
	}{
		{Spec{Words: []string{"s", "{params}", "-t={cutoff}", "{instance}"}}, call, "s|--p|x y|-t=10|a.tsp"},
		{Spec{Words: []string{"s", "{seed}"}}, call, "s|5|--p|x y"},
		{Spec{Words: []string{"r"}, Protocol: Irace, BoundDigits: 1}, call, "r|3|4|5|a.tsp|1.3|--p|x y"},
		{Spec{Words: []string{"py", "r"}, Protocol: Irace}, info, "py|r|3|4|5|a.tsp|--time|1 2|--p|x y"},
		{Spec{Words: []string{"java", "my r"}, Protocol: Irace, Cmdline: "-jar {targetRunner} -i {instance}"}, call, "java|-jar|my r|-i|a.tsp"},
		{Spec{Words: []string{"py", "w"}, Protocol: SMAC, Deterministic: true}, call, "py|w|a.tsp|0|1.234|2147483647|-1|-p|x y"},
		{Spec{Words: []string{"w"}, Protocol: AClib}, call, "w|--instance|a.tsp|--cutoff|1.234|--seed|5|--config|-p|x y"},
	} {
		if got := strings.Join(c.spec.Command(c.call), "|"); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestFilesAreTheProgramAndItsScripts(t *testing.T) {
	spec := Spec{Words: []string{"/bin/sh", "-e", "run_test.go", "keeper", "--log", "command.go", "{instance}"}, Dir: "."}
	if got := spec.Files(); !slices.Equal(got, []string{"/bin/sh", "run_test.go"}) {
		t.Errorf("got %q", got)
	}
}

func TestCancelledRunIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, shell(Spec{}, "echo cost 1"), Call{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func limit(cutoff, limit float64) run.Request {
	return run.Request{Trial: run.Trial{Cap: limit}, Cutoff: run.Cutoff{Amount: cutoff, Unit: run.Seconds}}
}

func formula(text string) *instances.Formula {
	f, err := instances.Read(strings.NewReader(text), "test")
	if err != nil {
		panic(err)
	}
	return f
}
