package tune

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"racetune/internal/base/term"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/scenario"
	"racetune/internal/study"
	"racetune/tuner"
)

const (
	// overhead is what racetune itself spends on a run.
	overhead = 2 * time.Millisecond
	// Under a budget of runs, early stopping leaves about this share of the work.
	stoppedShare = 0.7
	// The search needs so many runs for its starts and its final race, and so many more for each parameter.
	fewestRuns, runsPerParameter = 40, 2
)

// A Forecast is what a job expects to do. Runs are whole ones; early stopping fits more into a budget of work or time.
type Forecast struct {
	Runs struct {
		Tuning int `json:"tuning"`
		Test   int `json:"test"` // at most
	} `json:"runs"`
	// Seconds is the wall time. It is 0 if Basis is "unknown" and no clock bounds the job.
	Seconds float64 `json:"seconds"`
	// Basis says where the length of a run comes from: "measured", "cutoff" or "unknown".
	Basis   string   `json:"basis"`
	Workers int      `json:"workers"`
	Advice  []string `json:"advice,omitempty"`
}

// A pace is what one whole tuning run takes.
type pace struct {
	wall, cpu time.Duration
	ticks     float64
	basis     string
}

// nominal is about the CPU time of a run that reaches a cutoff, and 0 without one.
func nominal(c run.Cutoff) time.Duration {
	const ticksPerSecond, flipsPerSecond = 1e9, 5e6
	switch c.Unit {
	case run.Ticks:
		return seconds(c.Amount / ticksPerSecond)
	case run.Flips:
		return seconds(c.Amount / flipsPerSecond)
	}
	return c.Duration()
}

func (j *job) nominalPace() pace {
	length := nominal(j.Options.Cutoff)
	if length == 0 {
		return pace{basis: "unknown"}
	}
	if j.Options.Cutoff.Unit == run.Ticks {
		return pace{length, length, j.Options.Cutoff.Amount, "cutoff"}
	}
	return pace{length, length, float64(length), "cutoff"}
}

// testLength is how many tuning runs one test run is worth.
func (j *job) testLength() float64 {
	tuning, test := nominal(j.Options.Cutoff), nominal(j.Options.TestCutoff)
	if tuning == 0 || test == 0 {
		return 1
	}
	return float64(test) / float64(tuning)
}

// affordable is the number of whole runs that a budget buys at a pace, and +Inf if that is not known.
func (j *job) affordable(b scenario.Budget, p pace) float64 {
	runs := math.Inf(1)
	for _, limit := range [][2]float64{
		{float64(b.Runs), 1}, {b.Ticks, p.ticks}, {float64(b.TargetTime), float64(p.cpu)},
		{float64(b.Wall), float64(j.interval(p))}, {(1 - testShare) * float64(b.Deadline), float64(j.interval(p))},
	} {
		if limit[0] > 0 && limit[1] > 0 {
			runs = min(runs, math.Floor(limit[0]/limit[1]+1e-3))
		}
	}
	return runs
}

// interval is the wall time from the end of one run to the end of the next.
func (j *job) interval(p pace) time.Duration {
	if p.wall == 0 {
		return 0
	}
	return max(p.wall/time.Duration(max(j.workers(), 1)), overhead)
}

// forecast plans what is left of the job after what the meter has seen.
func (j *job) forecast(m *meter, p pace, tuned bool) Forecast {
	f, left, size := Forecast{Basis: p.basis, Workers: j.workers()}, m.left(), j.testSize()
	tests := float64(size.Runs())
	if j.classes.features != nil { // a table of one row is its own best single configuration
		tests *= (float64(size.Tables) - 0.5) / float64(size.Tables)
	}
	perRun := j.interval(p).Seconds()
	testing := tests * j.testLength() * perRun
	if deadline := left.Deadline; deadline > 0 {
		reserve := j.testReserve(j.interval(p))
		left.Wall, left.Deadline = min(max(deadline-reserve, 1), cmp.Or(left.Wall, deadline)), 0
		testing = min(testing, reserve.Seconds())
	}
	runs := j.affordable(left, p)
	if tuned || m.fraction() >= 1 {
		runs, left.Wall = 0, 0
	}
	tuning := runs * perRun
	if j.stopsEarly() && runs == float64(left.Runs) && runs > 2*fewestRuns {
		tuning *= stoppedShare
	}
	if p.wall == 0 {
		tuning = left.Wall.Seconds()
	}
	if !math.IsInf(runs, 1) {
		f.Runs.Tuning = int(min(runs, scenario.MaxRuns))
		f.Advice = j.advise(f.Runs.Tuning + m.runs)
	}
	f.Runs.Test, f.Seconds = size.Runs(), math.Round(100*(tuning+testing))/100
	if tuned {
		f.Advice = nil
	}
	return f
}

// advise says when the budget is too small for the space or the instances, and what to do.
func (j *job) advise(runs int) (advice []string) {
	parameters := len(j.Space.Params())
	if needed := fewestRuns + runsPerParameter*parameters; runs < needed && j.warm == nil {
		narrow := "fix the parameters that you are sure of"
		if len(j.Options.Families) > 1 {
			narrow = "name fewer --families"
		}
		advice = append(advice, fmt.Sprintf("the budget is small: %s for %s, which need about %d. Raise it, or %s.",
			term.Count(runs, "whole run"), term.Count(parameters, "parameter"), needed, narrow))
	}
	if _, folders := j.folders(); runs < 3*folders {
		advice = append(advice, fmt.Sprintf("the budget is too small to reach all %d folders, which takes about %d runs.", folders, 3*folders))
	}
	return advice
}

// folders numbers the folder of each training instance, and counts them.
func (j *job) folders() (of []int, count int) {
	numbers := map[string]int{}
	for _, instance := range j.train {
		name := j.Instances[instance].Folder()
		if _, known := numbers[name]; !known {
			numbers[name] = len(numbers)
		}
		of = append(of, numbers[name])
	}
	return of, len(numbers)
}

// Lines says the forecast of a job that starts now.
func (f Forecast) Lines() []string {
	text := "Plan: tuning until the budget ends"
	if f.Runs.Tuning > 0 || f.Basis != "unknown" {
		text = "Plan: " + term.Count(f.Runs.Tuning, "tuning run")
	}
	text += fmt.Sprintf(" and up to %s on %s", term.Count(f.Runs.Test, "test run"), term.Count(f.Workers, "worker"))
	switch length := seconds(f.Seconds); {
	case length == 0 && f.Basis == "unknown":
		text += ". With no cutoff, the time is known once some runs have ended."
	case f.Basis == "cutoff":
		text += ": " + term.Until(length) + ", if runs last to their cutoff."
	default:
		text += ": " + term.Until(length) + "."
	}
	lines := term.Wrap(text, term.Width)
	for _, advice := range f.Advice {
		lines = append(lines, term.Wrap("note: "+advice, term.Width)...)
	}
	return lines
}

// stopsEarly reports whether the runs get envelopes. The progress of all must be in one unit.
func (j *job) stopsEarly() bool {
	shown := len(j.Builtin()) > 0
	for _, program := range j.Spec.Programs {
		if program.CountsEffort() && len(j.Options.Families) > 1 {
			return false
		}
		shown = shown || program.ShowsProgress()
	}
	return shown && j.Goal != objective.Runtime && !j.Scenario.Limited() && j.strategy() == tuner.Model &&
		j.Options.Capping != "off"
}

// announcePlan prints the forecast, and leaves it in the study for `status`.
func (j *job) announcePlan(ctx context.Context) error {
	if j.stage().Tuned && (j.stage().Tested || len(j.test) == 0) {
		return nil
	}
	m, p := j.newMeter(), j.nominalPace()
	if len(j.Spec.Programs) == 0 { // a run of an outside program would be one more than its budget allows
		p = j.measurePace(ctx, min(seconds(j.forecast(m, p, j.stage().Tuned).Seconds)/probeShare, longestProbe))
	}
	f := j.forecast(m, p, j.stage().Tuned)
	j.console.Notef("%s", strings.Join(f.Lines(), "\n"))
	if j.expected = seconds(f.Seconds); j.expected > 0 {
		j.stage().Ends = time.Now().Add(j.expected)
	}
	return j.study.SaveSetup(j.setup)
}

// remaining is the wall time until the job ends, by the pace so far.
func (t *tuning) remaining() time.Duration {
	spent := t.meter.fraction() - t.meter.initial.fraction
	if spent <= 0 {
		return t.expected
	}
	testing := seconds(float64(t.testSize().Runs()) * t.testLength() * t.meter.interval().Seconds())
	if t.Options.Budget.Deadline > 0 {
		testing = t.meter.reserve
	}
	return seconds(t.meter.elapsed().Seconds()*max(1-t.meter.fraction(), 0)/spent) + testing
}

// revisePlan speaks once, if the first runs show the forecast to be far off. The very first
// load the instances and are never stopped, so it waits for a tenth of the time or of the budget.
func (t *tuning) revisePlan() {
	const farOff, worthSaying = 1.5, 10 * time.Second
	early := t.meter.elapsed() < t.expected/10 && t.meter.fraction()-t.meter.initial.fraction < 0.1
	if t.revised || early || t.meter.runs-t.meter.initial.runs < 3*t.meter.slots {
		return
	}
	t.revised = true
	left := t.remaining()
	if ratio := float64(left+t.meter.elapsed()) / float64(t.expected); max(ratio, 1/ratio) > farOff && max(left, t.expected) > worthSaying {
		t.console.Notef("By the first runs, the rest takes %s.", term.Until(left))
	}
}

// Plan returns the forecast of the job that Tune would do. It times a few runs, and writes nothing.
func Plan(ctx context.Context, request Request, console *term.Console) (Forecast, error) {
	j, previous, err := prepare(ctx, request, console, false)
	if err != nil {
		return Forecast{}, err
	}
	tuned := false
	if previous != nil {
		if j.study, err = study.Read(j.dir); err != nil {
			return Forecast{}, err
		}
		defer j.study.Close()
		if err := j.chooseStage(); err != nil {
			return Forecast{}, err
		}
		tuned = j.stage().Tuned
	}
	j.announce()
	if tuned && j.stage().Tested {
		return Forecast{Basis: "measured", Workers: j.workers()}, nil
	}
	p := j.measurePace(ctx, longestProbe)
	return j.forecast(j.newMeter(), p, tuned), ctx.Err()
}
