package tune

import (
	"context"
	"math"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"racetune/internal/objective"
	"racetune/internal/run"
)

const (
	// Timing the built-in families takes one part in so many of the job, within these bounds.
	probeShare                  = 30
	shortestProbe, longestProbe = 20 * time.Millisecond, 600 * time.Millisecond
	// An outside program cannot be asked for part of a run, so it gets this long for whole ones.
	patience    = 3 * time.Second
	probeRounds = 6
	// Runs that take this share of the cutoff are taken to reach it.
	nearly      = 0.9
	passingLoad = time.Hour
)

// measurePace times the baselines on a few training instances, as many at once as the job will run.
// The results are not kept. If none ends in time, the pace is that of the cutoff.
func (j *job) measurePace(ctx context.Context, length time.Duration) pace {
	if length < shortestProbe || len(j.baselines) == 0 || j.Options.Client != nil {
		return j.nominalPace()
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var (
		group errgroup.Group
		mu    sync.Mutex
		sum   pace
		timed int
	)
	runner, order, atOnce := j.Local(), j.shuffledTraining(), max(min(j.Options.Workers.Value, 2*runtime.GOMAXPROCS(0)), 1)
	if !j.Options.Workers.Given {
		atOnce = runtime.GOMAXPROCS(0)
	}
	group.SetLimit(atOnce)
	for i := range probeRounds * atOnce {
		instance := order[i%len(order)]
		trial := run.Trial{Config: j.baselines[i%len(j.baselines)].policy[instance], Instance: instance, Seed: uint64(i + 1)}
		group.Go(func() error {
			if p, ok := j.probe(ctx, runner, trial, length/probeRounds); ok {
				mu.Lock()
				defer mu.Unlock()
				sum, timed = pace{wall: sum.wall + p.wall, cpu: sum.cpu + p.cpu, ticks: sum.ticks + p.ticks}, timed+1
			}
			return nil
		})
	}
	if _ = group.Wait(); timed == 0 {
		return j.nominalPace()
	}
	p := pace{sum.wall / time.Duration(timed), sum.cpu / time.Duration(timed), sum.ticks / float64(timed), "measured"}
	switch cutoff := j.Options.Cutoff; {
	case cutoff.Unit == run.Ticks && p.ticks > nearly*cutoff.Amount:
		p.ticks = cutoff.Amount
	case cutoff.Unit == run.Seconds && p.cpu.Seconds() > nearly*cutoff.Amount:
		p.cpu = cutoff.Duration()
	}
	// What else the machine does just now says little about the next hours.
	if len(j.Spec.Programs) == 0 && j.forecast(j.newMeter(), p, false).Seconds > passingLoad.Seconds() {
		p.wall = p.cpu * time.Duration(max(atOnce, runtime.GOMAXPROCS(0))) / time.Duration(runtime.GOMAXPROCS(0))
	}
	return p
}

// probe makes one run. Of a built-in family's it makes about so much, and scales that up.
func (j *job) probe(ctx context.Context, runner run.Runner, trial run.Trial, length time.Duration) (pace, bool) {
	request, scale := run.Request{Trial: trial, Cutoff: j.Options.Cutoff}, 1.0
	family, _ := trial.Config.Split()
	share := min(float64(length)/float64(nominal(request.Cutoff)), 1)
	if j.Spec.Programs[family] == nil {
		request.Cap = request.Cutoff.Amount * share / 1000
		if _, err := runner.Run(ctx, request); err != nil { // which loads the formula, as only the job's first run does
			return pace{}, false
		}
		if request.Cap = 0; share < 1 {
			request.Envelope = objective.NewEnvelope([]objective.Point{{Effort: request.Cutoff.Amount * share, Value: math.Inf(-1)}})
		}
	}
	began := time.Now()
	result, err := runner.Run(ctx, request)
	if request.Envelope != "" && result.Status == objective.Capped {
		scale = 1 / share
	}
	p := pace{wall: seconds(scale * time.Since(began).Seconds()), cpu: seconds(scale * result.Seconds), ticks: scale * result.Work}
	return p, err == nil && !result.Broken()
}
