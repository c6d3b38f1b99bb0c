// Command annex has four more tuning problems, and takes the arena's commands, so that
//
//	go run ./internal/dev/bench/arena -arena ./annex -problems swarm,ants,descent,genetic -peers "" -irace Rscript
//
// scores racetune and irace on them.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kballard/go-shellquote"

	"racetune/internal/dev/bench/arena/annex/algorithms"
	"racetune/internal/dev/bench/arena/iracefile"
	"racetune/space"
)

var errUsage = errors.New(`usage:
  annex init  PROBLEM VARIANT DIR RUNS
  annex run   PROBLEM VARIANT CONFIG_ID INSTANCE_ID SEED INSTANCE [--name value]
  annex score PROBLEM VARIANT [--name value]`)

type task struct {
	algorithms.Problem
	space   *space.Space
	variant int
}

func main() {
	log.SetFlags(0)
	if err := dispatch(os.Args[1:]); err != nil {
		log.Fatal("annex: ", err)
	}
}

func dispatch(args []string) error {
	if len(args) < 5 {
		return errUsage
	}
	i := slices.IndexFunc(algorithms.All, func(p algorithms.Problem) bool { return p.Name == args[1] })
	variant, err := strconv.Atoi(args[2])
	if i < 0 || err != nil {
		return errUsage
	}
	t := task{Problem: algorithms.All[i], variant: variant}
	if t.space, err = t.Space(); err != nil {
		return err
	}
	switch rest := args[3:]; {
	case args[0] == "init":
		return t.writeScenario(rest[0], rest[1])
	case args[0] == "run" && len(rest) > 4:
		return t.run(rest[2], rest[3], rest[4:])
	case args[0] == "score":
		return t.score(rest)
	}
	return errUsage
}

func (t task) config(args []string) (space.Config, error) {
	var settings []space.Setting
	for pair := range slices.Chunk(args, 2) {
		settings = append(settings, space.Setting{Name: strings.TrimPrefix(pair[0], "--"), Value: pair[len(pair)-1]})
	}
	return t.space.Parse(settings)
}

func (t task) run(seedText, instanceText string, args []string) error {
	seed, seedErr := strconv.ParseUint(seedText, 10, 64)
	instance, instanceErr := strconv.Atoi(instanceText[strings.LastIndex(instanceText, "-")+1:])
	c, err := t.config(args)
	if err := errors.Join(seedErr, instanceErr, err); err != nil {
		return err
	}
	fmt.Printf("%.6f\n", t.Cost(c, t.variant, instance, seed))
	return nil
}

// score prints the gap: 0 for the best configuration known, and 1 for the default.
func (t task) score(args []string) error {
	c, configErr := t.config(args)
	best, fallback, err := t.Ends(t.space)
	if err := errors.Join(configErr, err); err != nil {
		return err
	}
	fmt.Printf("%.4f\n", (t.Expected(c)-best)/(fallback-best))
	return nil
}

func (t task) writeScenario(dir, runs string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	var instances strings.Builder
	for i := range 200 {
		fmt.Fprintf(&instances, "instance-%d\n", i+1)
	}
	start, _ := t.space.Default()
	err = os.MkdirAll(dir, 0o755)
	for name, text := range map[string]string{
		"parameters.txt": iracefile.Parameters(t.space),
		"default.txt":    iracefile.Configurations(t.space, start),
		"instances.txt":  instances.String(),
		"target-runner":  fmt.Sprintf("#!/bin/sh\nexec %s run %s %d \"$@\"\n", shellquote.Join(self), t.Name, t.variant),
		"scenario.txt": fmt.Sprintf(`configurationsFile = "./default.txt"
trainInstancesDir = ""
trainInstancesFile = "./instances.txt"
maxExperiments = %s
seed = %d
`, runs, t.variant),
	} {
		err = errors.Join(err, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o755))
	}
	return err
}
