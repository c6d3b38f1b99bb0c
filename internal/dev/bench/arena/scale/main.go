// Command scale measures the tuner's own CPU time and memory on a PCS file's
// space, with a target that costs nearly nothing.
//
//	go run ./internal/dev/bench/arena/scale -runs 1000,10000 FILE.pcs
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	"racetune/space"
	"racetune/space/pcs"
	"racetune/tuner"
)

func main() {
	log.SetFlags(0)
	budgets := flag.String("runs", "1000,10000,100000", "the budgets, in rising order")
	flag.Parse()
	s, err := pcs.Read(flag.Arg(0))
	if err != nil {
		log.Fatal("scale: ", err)
	}
	fmt.Println("| Parameters | Runs | CPU ms a run | Longest pause, CPU s | Peak MB | Gap |\n| --- | --- | --- | --- | --- | --- |")
	for word := range strings.SplitSeq(*budgets, ",") {
		runs, err := strconv.Atoi(word)
		if err == nil {
			err = measure(s, runs)
		}
		if err != nil {
			log.Fatal("scale: ", err)
		}
	}
}

func measure(s *space.Space, runs int) error {
	rng := rand.New(rand.NewPCG(1, 1))
	loss, err := plant(s, rng)
	if err != nil {
		return err
	}
	began, _ := usage()
	t, err := tuner.New(tuner.Options{Space: s, Instances: 200, Budget: runs})
	if err != nil {
		return err
	}
	first, now, pause := t.Single().Config, began, time.Duration(0)
	for trial, ok := t.Ask(); ok; trial, ok = t.Ask() {
		if err := t.Tell(trial.ID, tuner.Result{Value: loss(trial.Config) + 0.1*rng.NormFloat64()}); err != nil {
			return err
		}
		before := now
		now, _ = usage()
		pause = max(pause, now-before)
	}
	now, megabytes := usage()
	fmt.Printf("| %d | %d | %.2f | %.2f | %d | %.3f |\n", len(s.Params()), runs, (now-began).Seconds()*1000/float64(runs),
		pause.Seconds(), megabytes, loss(t.Single().Config)/loss(first))
	return nil
}

// plant hides an optimum at a random configuration. In a random order, each
// parameter matters 0.8 times as much as the one before.
func plant(s *space.Space, rng *rand.Rand) (func(space.Config) float64, error) {
	best, err := s.Sample(rng)
	if err != nil {
		return nil, err
	}
	optimum, weights := best.Unit(), make([]float64, len(s.Params()))
	for rank, i := range rng.Perm(len(weights)) {
		weights[i] = 0.3 * math.Pow(0.8, float64(rank))
	}
	return func(c space.Config) (loss float64) {
		for i, u := range c.Unit() {
			if math.IsNaN(u) && !math.IsNaN(optimum[i]) {
				loss += weights[i]
			} else if distance := math.Abs(u - optimum[i]); distance > 0 {
				loss += weights[i] * math.Tanh(3*distance)
			}
		}
		return loss
	}, nil
}

func usage() (cpu time.Duration, peakMegabytes int64) {
	var u syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &u); err != nil {
		log.Fatal("scale: ", err)
	}
	if peakMegabytes = u.Maxrss >> 10; runtime.GOOS == "darwin" { // bytes there, kilobytes on Linux
		peakMegabytes >>= 10
	}
	return time.Duration(u.Utime.Nano() + u.Stime.Nano()), peakMegabytes
}
