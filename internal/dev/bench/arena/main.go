// Command arena scores racetune on the problems of the tuning arena, beside
// the recorded results of other configurators and, if asked, beside irace.
//
//	go run ./internal/dev/bench/arena -arena ./arena -racetune ./racetune -runs 400,1000
//
// The table goes to standard output, and each job's result to standard error
// as it ends, in the format of the arena's peers.tsv.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"strconv"
	"strings"

	"racetune/internal/table"
)

type settings struct {
	arena, racetune, rscript string
	peers, strategy          string
	problems                 []string
	budgets                  []int
	first, last, earlier     int
}

func main() {
	log.SetFlags(0)
	s, err := parseFlags()
	if err == nil {
		err = run(s)
	}
	if err != nil {
		log.Fatal("arena: ", err)
	}
}

func parseFlags() (settings, error) {
	var s settings
	flag.StringVar(&s.arena, "arena", "./arena", "the arena `program`")
	flag.StringVar(&s.racetune, "racetune", "./racetune", "the racetune `program`; may be empty")
	flag.StringVar(&s.rscript, "irace", "", "an Rscript `program` that has irace; without it irace is not run")
	flag.StringVar(&s.peers, "peers", "../shared/arena/peers.tsv", "recorded results of other tuners; may be empty")
	flag.StringVar(&s.strategy, "strategy", "model", "racetune's strategy")
	flag.IntVar(&s.first, "first", 1, "the first variant")
	flag.IntVar(&s.last, "last", 10, "the last variant")
	flag.IntVar(&s.earlier, "warm", 0, "also start from the table, and from the study, of an earlier job of so many `runs`")
	problems := flag.String("problems", "bowl,sparse,families,timeouts,anneal,evolve", "the problems")
	budgets := flag.String("runs", "400,1000", "the budgets")
	flag.Parse()
	s.problems = strings.Split(*problems, ",")
	for word := range strings.SplitSeq(*budgets, ",") {
		runs, err := strconv.Atoi(word)
		if err != nil {
			return s, fmt.Errorf("-runs: %w", err)
		}
		s.budgets = append(s.budgets, runs)
	}
	return s, nil
}

func run(s settings) error {
	peers, err := readPeers(s.peers)
	if err != nil {
		return err
	}
	var tuners []contender
	if s.racetune != "" {
		tuners = append(tuners, contender{"racetune " + s.strategy, s.askRacetune})
	}
	if s.earlier > 0 {
		tuners = append(tuners, contender{"racetune, from a table", s.warmFrom(table.FileName)}, contender{"racetune, from a study", s.warmFrom("")})
	}
	if s.rscript != "" {
		tuners = append(tuners, contender{"irace, run here", s.askIrace})
	}
	var ours []result
	for _, runs := range s.budgets {
		for variant := s.first; variant <= s.last; variant++ {
			for _, problem := range s.problems {
				for _, tuner := range tuners {
					r, err := s.play(tuner, problem, variant, runs)
					if err != nil {
						return fmt.Errorf("%s on %s %d: %w", tuner.name, problem, variant, err)
					}
					log.Printf("%s\t%s\t%d\t%d\t%.4f\t%.2f", r.tuner, r.problem, r.variant, r.runs, r.gap, r.seconds)
					ours = append(ours, r)
				}
			}
		}
	}
	printTable(os.Stdout, s.problems, summarise(peers, s), summarise(ours, s))
	return nil
}
