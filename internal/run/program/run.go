package program

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"

	"racetune/instances"
	"racetune/internal/objective"
	"racetune/internal/run/program/keeper"
)

// Run runs the program once, or again after a crash if the Spec allows it. The result's Value is as
// the program reports it, whether that is to be minimised or not. After a failure the Note holds the
// cause on its first line, and then the end of the output.
//
// An error means that tuning cannot go on: ctx was cancelled, the instance is no formula, the
// machine cannot start a run, or a wrapper asked to abort.
func Run(ctx context.Context, s *Spec, call Call) (objective.Result, error) {
	a := attempt{spec: s, call: s.rounded(call)}
	if s.NeedsFormula() && call.Formula == nil {
		return objective.Result{}, fmt.Errorf("the program needs a formula, and %s is none", call.Input.Argument)
	}
	spent := 0.0
	for try := 0; ; try++ {
		result, err := a.settle(ctx)
		spent += result.Seconds
		if err != nil || result.Status != objective.Crashed || result.Rejected() || try >= s.Retries {
			if s.CrashCost != nil && result.Status == objective.Crashed {
				result = objective.Result{Value: *s.CrashCost, Note: objective.ChargedCrash + result.Note}
			}
			result.Seconds = spent
			return result, err
		}
	}
}

// settle makes a run, and makes it again where the first result would not be the program's own.
func (a *attempt) settle(ctx context.Context) (objective.Result, error) {
	result, err := a.run(ctx)
	if err == nil && a.Suspended { // the program's own clocks ran on
		result, err = a.run(ctx)
	}
	if err == nil && a.missed {
		a.whole = true
		if result, err = a.run(ctx); result.Solved() {
			verbose.Store(a.spec, true)
		}
	}
	return result, err
}

// attempt is one try at a call.
type attempt struct {
	spec *Spec
	call Call
	job  keeper.Job
	keeper.Outcome
	// missed says that the result may lie in output that was dropped, and whole that none is to be.
	missed, whole bool
}

func (a *attempt) run(ctx context.Context) (objective.Result, error) {
	a.missed = false
	path, err := a.spec.Executable()
	if err != nil {
		return crash("cannot start the program: %v; install it, or give its path", err), nil
	}
	if a.job, err = a.newJob(path); err != nil {
		return objective.Result{}, err
	}
	a.Outcome, err = keeper.Run(ctx, a.job)
	if a.StartError == syscall.ENOEXEC && isText(firstLine(path)) {
		// A script without a #! line, which execvp(3) would also hand to sh. Its arguments stay words.
		a.job.Path, a.job.Args = "/bin/sh", slices.Concat([]string{"sh", path}, a.job.Args[1:])
		a.Outcome, err = keeper.Run(ctx, a.job)
	}
	if err != nil {
		return objective.Result{}, err
	}
	result, err := a.judge()
	result = a.withMeasures(a.withProgress(objective.Sanitised(result)))
	if slices.Contains([]Protocol{Regex, JSON, CPUTime}, a.spec.Protocol) {
		result.Claim = a.unchecked(result)
	}
	if result.Seconds == 0 || result.Seconds >= decades { // a wrapper's word for "no time"
		result.Seconds = a.CPU.Seconds()
	}
	if result.Status == objective.OK {
		a.spec.noteDuration(a.Wall)
	} else if result.Note != "" {
		result.Note += a.tails()
	}
	return result, err
}

func (a *attempt) newJob(path string) (keeper.Job, error) {
	scratch, err := filepath.Abs(filepath.Join(os.TempDir(), fmt.Sprintf("racetune-run-%016x", rand.Uint64())))
	if err != nil {
		return keeper.Job{}, err
	}
	dir := scratch
	if a.spec.Dir != "" {
		if dir, err = filepath.Abs(a.spec.Dir); err != nil {
			return keeper.Job{}, err
		}
	}
	job := a.limits()
	var copyPath string
	if a.spec.Uses("formula") {
		name, text, err := FormulaFile(a.call.Formula)
		if err != nil {
			return keeper.Job{}, err
		}
		job.Files, copyPath = map[string][]byte{name: text}, filepath.Join(scratch, name)
	}
	job.Path, job.Args, job.Dir, job.Scratch = path, a.spec.command(a.call, scratch, copyPath), dir, scratch
	job.Env = environment(slices.Concat([]string{"TMPDIR=" + scratch, "PWD=" + dir}, a.spec.Env))
	return job, nil
}

// FormulaFile returns the name and the content of the file that {formula} stands for.
func FormulaFile(formula *instances.Formula) (name string, text []byte, err error) {
	var out bytes.Buffer
	if err = formula.Write(&out); bytes.HasPrefix(out.Bytes(), []byte("p cnf")) {
		return "formula.cnf", out.Bytes(), err
	}
	return "formula.wcnf", out.Bytes(), err
}

// environment is ours with the given NAME=value pairs in place of those of the same name.
func environment(pairs []string) []string {
	env := os.Environ()
	for _, pair := range pairs {
		prefix := pair[:strings.IndexByte(pair, '=')+1]
		env = append(slices.DeleteFunc(env, func(old string) bool {
			return prefix != "" && strings.HasPrefix(old, prefix)
		}), pair)
	}
	return env
}

// judge turns the outcome into a result.
func (a *attempt) judge() (objective.Result, error) {
	switch {
	case a.StartError != 0:
		return crash("cannot start %s: %s", a.job.Path, a.whyNotStarted()), nil
	case a.Reason == keeper.MemoryLimit:
		return crash("used more than its memory limit of %d MiB", a.job.Memory>>20), nil
	case a.Reason == keeper.OutputLimit:
		return crash("printed more than %d MiB", a.job.Output>>20), nil
	case a.Reason == keeper.Lost:
		return crash("the process that watched it was killed"), nil
	case a.stopped() && (a.call.Runtime || a.spec.Protocol.wrapper() || a.spec.Protocol == CPUTime):
		result := a.outOfTime()
		if a.spec.Protocol == MaxSAT { // its best solution may refute another run's optimum
			if claim := a.checkAnswer().Claim; claim.Checked() {
				result.Claim = objective.Claim{Answer: objective.Solution, Cost: claim.Cost}
			}
			a.missed = false
		}
		return result, nil
	}
	if a.spec.Protocol == SMAC || a.spec.Protocol == AClib {
		return a.readWrapper()
	}
	if fault := a.exitFault(); fault != "" && !a.stopped() {
		return a.unsolved(fault), nil
	}
	switch a.spec.Protocol {
	case Irace:
		return a.readIrace(), nil
	case SAT, MaxSAT:
		return a.checkAnswer(), nil
	case CPUTime:
		return a.timed(a.CPU.Seconds()), nil
	case Regex, JSON:
		return a.readValue()
	}
	return objective.Result{}, fmt.Errorf("unknown result protocol %q", a.spec.Protocol)
}

func (a *attempt) stopped() bool { return a.Reason != keeper.Finished }

// exitFault describes an exit that the Spec does not accept.
func (a *attempt) exitFault() string {
	accepted := a.spec.ExitCodes
	if len(accepted) == 0 {
		accepted = []int{0}
		if a.spec.Protocol == SAT || a.spec.Protocol == MaxSAT {
			accepted = []int{0, 10, 20, 30}
		}
	}
	switch {
	case a.Signal != 0:
		return fmt.Sprintf("killed by %s (%v)", unix.SignalName(a.Signal), a.Signal)
	case !slices.Contains(accepted, a.ExitCode):
		return fmt.Sprintf("exit code %d", a.ExitCode)
	}
	return ""
}

// unsolved is the result of a run that gave no answer. One that gave up by itself close to its
// cutoff has kept its own time limit, and has not crashed.
func (a *attempt) unsolved(cause string) objective.Result {
	if a.stopped() {
		return a.outOfTime()
	}
	if a.call.Runtime && !a.spec.Protocol.wrapper() && a.call.Cutoff.Amount > 0 && a.CPU.Seconds() >= 0.9*a.call.Cutoff.Amount {
		return objective.Result{Status: objective.Timeout, Value: a.call.Cutoff.Amount}
	}
	return crash("%s", cause)
}

// outOfTime is the result of a run that we stopped before it had an answer.
func (a *attempt) outOfTime() objective.Result {
	var cause string
	switch {
	case a.Reason == keeper.Hung:
		cause = "hung: it was idle and did not end"
	case a.Reason == keeper.WallLimit:
		cause = "did not end within its wall-clock limit"
	case a.call.Runtime:
		return a.reachedBound()
	default:
		return objective.Result{Status: objective.Timeout, Value: a.call.Cutoff.Amount, Note: "had given no result by the cutoff"}
	}
	if a.call.Runtime && a.call.Cutoff.Amount > 0 {
		return objective.Result{Status: objective.Timeout, Value: a.call.Cutoff.Amount, Note: cause}
	}
	return crash("%s", cause)
}

func (a *attempt) reachedBound() objective.Result {
	if a.call.Capped() {
		return objective.Result{Status: objective.Capped, Value: a.call.Cap}
	}
	return objective.Result{Status: objective.Timeout, Value: a.call.Cutoff.Amount}
}

// timed is the result of a run that finished after so many seconds.
func (a *attempt) timed(seconds float64) objective.Result {
	if a.call.Runtime && a.call.Cutoff.Amount > 0 && seconds >= a.call.Cutoff.Amount {
		return objective.Result{Status: objective.Timeout, Value: a.call.Cutoff.Amount}
	}
	return objective.Result{Status: objective.OK, Value: seconds}
}

func crash(format string, args ...any) objective.Result {
	return objective.Result{Status: objective.Crashed, Note: fmt.Sprintf(format, args...)}
}

func (a *attempt) whyNotStarted() string {
	line := firstLine(a.job.Path)
	_, dirErr := os.Stat(a.job.Dir)
	switch {
	case a.spec.Dir != "" && dirErr != nil:
		return "its folder " + a.job.Dir + " does not exist"
	case errors.Is(a.StartError, os.ErrPermission):
		return "permission denied; if it is the right file, make it executable with chmod +x"
	case a.StartError == syscall.ENOEXEC:
		return "it is not a program for this machine; build it again here"
	case a.StartError != syscall.ENOENT || line == nil:
		return a.StartError.Error()
	case !bytes.HasPrefix(line, []byte("#!")):
		return "the loader that it was linked for is missing; build it again here"
	case bytes.HasSuffix(line, []byte("\r")):
		return "the script has Windows line ends; convert it with dos2unix"
	}
	return fmt.Sprintf("the interpreter of its first line, %q, does not exist", line)
}

func firstLine(path string) []byte {
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer f.Close()
	head := make([]byte, 256)
	n, _ := f.Read(head)
	line, _, _ := bytes.Cut(head[:n], []byte("\n"))
	return line
}

func isText(line []byte) bool { return bytes.IndexByte(line, 0) < 0 }
