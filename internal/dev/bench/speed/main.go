// Speed measures the built-in families: flip rates beside the released
// programs, the fairness of ticks, loading, and the cost of starting a run.
// docs/performance.md has the method and the results.
//
//	go run ./internal/dev/bench/speed -peers DIR [flips] [parts] [ticks] [load] [start]
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"regexp"
	"runtime/pprof"
	"slices"
	"time"

	"racetune/internal/dev/bench/peers"
)

type bench struct {
	folder  string // of the peers
	slice   time.Duration
	rounds  int
	only    *regexp.Regexp
	library *peers.Library
}

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal("speed: ", err)
	}
}

func run() error {
	var b bench
	flag.StringVar(&b.folder, "peers", "", "folder of the released programs; those not in it are left out")
	flag.DurationVar(&b.slice, "slice", 500*time.Millisecond, "CPU time of one measurement")
	flag.IntVar(&b.rounds, "rounds", 3, "measurements of each side, taken in turn")
	folder := flag.String("instances", "../shared/instances", "folder of benchmark instances")
	only := flag.String("only", "", "measure only where this expression matches \"family instance\"")
	profile := flag.String("cpuprofile", "", "write a CPU profile to this file")
	loadOnly := flag.String(loadFlag, "", "load this file, print the CPU time, and exit (used by the load section)")
	relayOnly := flag.Bool(relayFlag, false, "run the remaining words, and print what that took (likewise)")
	flag.Parse()
	if *relayOnly {
		return relay(flag.Args())
	}
	if *loadOnly != "" {
		return loadAndExit(*loadOnly, flag.Arg(0))
	}

	var err error
	if b.only, err = regexp.Compile(*only); err != nil {
		return err
	}
	if b.rounds < 1 || b.slice <= 0 {
		return fmt.Errorf("-rounds and -slice must be above 0")
	}
	if b.library, err = peers.NewLibrary(*folder); err != nil {
		return err
	}
	defer b.library.Close()
	if *profile != "" {
		file, err := os.Create(*profile)
		if err != nil {
			return err
		}
		defer file.Close()
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	return b.runSections(flag.Args())
}

func (b *bench) runSections(names []string) error {
	sections := map[string]func() error{"flips": b.flips, "parts": b.parts, "ticks": b.ticks, "load": b.load, "start": b.start}
	if len(names) == 0 {
		names = []string{"flips", "parts", "ticks", "load", "start"}
	}
	for _, name := range names {
		section, known := sections[name]
		if !known {
			return fmt.Errorf("unknown section %q; choose from flips, parts, ticks, load and start", name)
		}
		if err := section(); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func (b *bench) wants(family, instance string) bool {
	return b.only.MatchString(family + " " + instance)
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func geometricMean(values []float64) float64 {
	var sum float64
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}
