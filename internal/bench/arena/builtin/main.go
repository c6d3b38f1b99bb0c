// Command builtin has racetune and irace tune the built-in families on folders
// of instances, with one space, one set of starts and one budget, and compares
// their winners on instances that neither saw.
//
//	go run ./internal/bench/arena/builtin -racetune ./racetune FOLDER...
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"

	"racetune/internal/verdict"
	"racetune/space"
	"racetune/tuner"
)

type settings struct {
	racetune, rscript string
	runs, repeats     int
	ticks, testSeeds  uint64
}

func main() {
	log.SetFlags(0)
	var s settings
	flag.StringVar(&s.racetune, "racetune", "./racetune", "the racetune `program`")
	flag.StringVar(&s.rscript, "irace", "Rscript", "an Rscript `program` that has irace")
	flag.IntVar(&s.runs, "runs", 1000, "each tuner's budget")
	flag.IntVar(&s.repeats, "repeats", 2, "jobs for each folder, each with its own split and seed")
	flag.Uint64Var(&s.ticks, "ticks", 4e6, "the cutoff")
	flag.Uint64Var(&s.testSeeds, "seeds", 10, "test runs on each held-out instance")
	flag.Parse()
	if flag.NArg() == 0 {
		log.Fatal("builtin: give folders of instances")
	}
	fmt.Println("| Instances | Seed | racetune's family | irace's family | Gain over irace | Won, tied, lost | Verdict |")
	fmt.Println("| --- | --- | --- | --- | --- | --- | --- |")
	for _, folder := range flag.Args() {
		for seed := 1; seed <= s.repeats; seed++ {
			if err := s.match(folder, seed); err != nil {
				log.Fatalf("builtin: %s: %v", folder, err)
			}
		}
	}
}

func (s settings) match(folder string, seed int) error {
	t, err := newTask(folder, seed)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "builtin")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	var winners [2]space.Config
	for i, tune := range []func(*task, string) (space.Config, error){s.askRacetune, s.askIrace} {
		if winners[i], err = tune(t, dir); err != nil {
			return err
		}
		log.Print(winners[i])
	}
	held := make([]verdict.Instance, len(t.test))
	for i, problem := range t.test {
		held[i].BestKnown = math.NaN()
		if held[i].Ours, err = s.results(problem, winners[0]); err != nil {
			return err
		}
		if held[i].Rival, err = s.results(problem, winners[1]); err != nil {
			return err
		}
	}
	v := verdict.Judge(tuner.Objective{}, held)
	fmt.Printf("| %s | %d | %s | %s | %s in %s | %d, %d, %d | %s |\n", filepath.Base(folder), seed,
		winners[0].Text("family"), winners[1].Text("family"), v.Interval(), v.Basis, v.Wins, v.Ties, v.Losses, v.Verdict)
	return nil
}
