// Command builtin has racetune and irace tune the built-in families on folders
// of instances, with one space, one set of starts and one budget, and compares
// their winners on instances that neither saw.
//
//	go run ./internal/dev/bench/arena/builtin -racetune ./racetune FOLDER...
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/stat"

	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
	"racetune/space"
	"racetune/tuner"
)

type settings struct {
	racetune, rscript string
	runs, repeats     int
	first             int
	ticks, testSeeds  uint64
}

func main() {
	log.SetFlags(0)
	var s settings
	flag.StringVar(&s.racetune, "racetune", "./racetune", "the racetune `program`")
	flag.StringVar(&s.rscript, "irace", "Rscript", "an Rscript `program` that has irace")
	flag.IntVar(&s.runs, "runs", 1000, "each tuner's budget")
	flag.IntVar(&s.repeats, "repeats", 2, "jobs for each folder, each with its own split and seed")
	flag.IntVar(&s.first, "first", 1, "the first job's seed")
	flag.Uint64Var(&s.ticks, "ticks", 4e6, "the cutoff")
	flag.Uint64Var(&s.testSeeds, "seeds", 10, "test runs on each held-out instance")
	flag.Parse()
	if flag.NArg() == 0 {
		log.Fatal("builtin: give folders of instances")
	}
	fmt.Println("| Instances | Seed | racetune's family | irace's family | Runs won | Gain over irace | Verdict |")
	fmt.Println("| --- | --- | --- | --- | --- | --- | --- |")
	var shares []float64
	for _, folder := range flag.Args() {
		for seed := s.first; seed < s.first+s.repeats; seed++ {
			winners, held, err := s.match(folder, seed)
			if err != nil {
				log.Fatalf("builtin: %s: %v", folder, err)
			}
			v, share := verdict.Judge(tuner.Objective{}, held), shareWon(held)
			fmt.Printf("| %s | %d | %s | %s | %.0f%% | %s in %s | %s |\n", filepath.Base(folder), seed,
				winners[0].Text("family"), winners[1].Text("family"), 100*share, v.Interval(), v.Basis, v.Verdict)
			shares = append(shares, share)
		}
	}
	mean, deviation := stat.MeanStdDev(shares, nil)
	fmt.Printf("\nRuns won, over %d jobs: %.1f%% ± %.1f%%\n", len(shares), 100*mean, 100*stat.StdErr(deviation, float64(len(shares))))
}

// match returns racetune's winner and irace's, and their runs on the held-out instances.
func (s settings) match(folder string, seed int) (winners [2]space.Config, held []objective.Pair, err error) {
	t, err := newTask(folder, seed)
	if err != nil {
		return winners, nil, err
	}
	dir, err := os.MkdirTemp("", "builtin")
	if err != nil {
		return winners, nil, err
	}
	defer os.RemoveAll(dir)
	for i, tune := range []func(*task, string) (space.Config, error){s.askRacetune, s.askIrace} {
		if winners[i], err = tune(t, dir); err != nil {
			return winners, nil, err
		}
		log.Print(winners[i])
	}
	held = make([]objective.Pair, len(t.test))
	for i, problem := range t.test {
		held[i].BestKnown = math.NaN()
		if held[i].Ours, err = s.results(problem, winners[0]); err != nil {
			return winners, nil, err
		}
		if held[i].Baseline, err = s.results(problem, winners[1]); err != nil {
			return winners, nil, err
		}
	}
	return winners, held, nil
}

// shareWon sets each of our runs against each of irace's on the same instance, in the
// order that both tuners were given: by cost, and then by the work until it. A tie is half a win.
func shareWon(held []objective.Pair) float64 {
	var won, pairs float64
	for _, in := range held {
		for _, ours := range in.Ours {
			for _, theirs := range in.Baseline {
				won, pairs = won+float64(1-tuner.Compare(ours, theirs))/2, pairs+1
			}
		}
	}
	return won / pairs
}
