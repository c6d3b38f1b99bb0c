package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"racetune/internal/dev/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"racetune": main})
}

// TestScripts runs each file of testdata/script. Beside the usual commands:
//
//	[shared]            the benchmark data is at $SHARED
//	[have:PROGRAM]      the program is installed
//	exits N COMMAND...  like exec, and the exit code must be N
//
// In CI both conditions must hold.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("SHARED", testenv.SharedDir())
			env.Setenv("ROOT", testenv.Root())
			return nil
		},
		Condition: condition,
		Cmds:      map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

func condition(name string) (bool, error) {
	var missing error
	if program, ok := strings.CutPrefix(name, "have:"); ok {
		_, missing = exec.LookPath(program)
	} else if name == "shared" {
		_, missing = os.Stat(testenv.SharedDir())
	} else {
		return false, fmt.Errorf("unknown condition %q", name)
	}
	if testenv.Strict() {
		return true, missing
	}
	return missing == nil, nil
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits N COMMAND...")
	}
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	got := 0
	var ended *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &ended) {
		got = ended.ExitCode()
	} else {
		ts.Check(err)
	}
	if got != want {
		ts.Fatalf("exit code %d, want %d", got, want)
	}
}
